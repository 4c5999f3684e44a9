"""Reads the land's swatches: from above on gentle ground, and from the side on cliffs."""

from collections.abc import Callable
from functools import cache
from math import tau

import bpy
import numpy as np
from bpy.types import Image

from ...core.arrays import Array, Field
from ...core.colors import quantized
from ...core.files.png import png_bytes
from ...core.terrain.cover.inputs import Named
from ...core.terrain.cover.swatches import (
    FALL,
    PATCH_REPEATS,
    PATCHES,
    SIDE,
    WANDER,
    patches,
    rock,
    stones,
    turf,
)
from ..packed import pack
from .brush import VECTORS, added, clamped, dot, scaled
from .builder import Socket, Value

Swatch = Callable[[], Array]
"""Makes a small seamless image of three channels, which is named after it."""


_WIDE, _MIDDLE, _FINE = PATCH_REPEATS[1], 67, 907
"""How often the reliefs repeat in the widest swatch. The reads of one scale share most nodes."""

_BLURRED, _SHARP, _LOST = 20, 250, 6000
"""Distances from the camera, in a swatch's own pixels. Its relief fades in between the first two,
since from closer it looks blurred. It fades out beyond the last, where it would alias."""

_TALLER = 0.62
"""Shrinks heights on a wall, so that its blocks stand taller than they are wide."""

_RAGGEDNESS = 0.45
"""More lets noise move the edge between two planes of projection further."""

_RIPPLES = 25_000
"""The crests of sand in the widest swatch, which puts them 16 cm apart."""

_RIPPLE_NOISES, _RIPPLE_SWING = (4.5, 1, 0.35), 900
"""How far noises bend those crests, fade them and fray them; and how far the widest turns them."""

_TUBE_AXIS = (0.5, 0.5, 0)
_NONE = (0, 0, 0)
_MARK = "valuenoise_swatch"


@cache
def _png(swatch: Swatch) -> bytes:
    return png_bytes(quantized(swatch()[::-1], 8))


def image_of(swatch: Swatch) -> Image:
    """The file's packed image of a swatch, which is made only if the file has none."""
    name = swatch.__name__
    for image in bpy.data.images:
        if image.get(_MARK) == name and not image.library:
            return image
    image = bpy.data.images.new(f"Land {name.title()}", 1, 1)
    pack(image, _png(swatch), color=False)
    image[_MARK] = name
    return image


def tube(place: Socket, times: float) -> Socket:
    """The place (u, u, v), times `times`, as `read` takes it.

    The image node's Tube projection undoes this. It is the only projection that EEVEE filters
    without mipmaps. Those would draw a line where two planes meet, and their anisotropic filter
    takes a software renderer minutes to compile.
    """
    graph = place.graph
    seam = graph.mad(place, (0, 0, times), np.subtract(_TUBE_AXIS, (0, 1, 0)))
    turn: dict[str, Value] = {"Center": _TUBE_AXIS, "Angle": dot(place, (times * tau, 0, 0))}
    return graph.add("VectorRotate", seam, named=turn, rotation_type="Z_AXIS")[0]


def read(swatch: Swatch, rolled: Socket, weights: Field = (1, 1, 1)) -> Socket:
    """A swatch's channels at a `tube`, less 0.5 and weighted."""
    channels = rolled.graph.add("TexImage", rolled, image=image_of(swatch), projection="TUBE")
    return rolled.graph.mad(channels["Color"], weights, np.multiply(weights, -0.5))


def level_read(swatch: Swatch, place: Socket, period: float, weights: Field) -> Socket:
    """The weighted sum of a swatch's channels at a place's x and y."""
    graph = place.graph
    if not graph.is_shader:
        read = graph.add("GeometryNodeImageTexture", image_of(swatch), place * (1 / period))
        return dot(read[0], weights)
    return dot(level_channels(swatch, place, period), weights)


def level_channels(swatch: Swatch, place: Socket, period: float = 1) -> Socket:
    """In a shader, a swatch's channels at a place's x and y."""
    x, y, _ = place.graph.axes(place)
    rolled = tube(place.graph.vector(x, 0, y), 1 / period)
    return place.graph.add("TexImage", rolled, image=image_of(swatch), projection="TUBE")[0]


def plane_of(normal: Socket, up: Socket, jitter: Socket) -> tuple[Socket, Socket]:
    """The two axes of the plane that the ground most nearly lies in: level, or one of two walls.

    Planes meet at a hard and ragged edge, which on rock looks like one more crack. A blend of all
    three would take three times the reads, and smear the cracks.
    """
    graph = normal.graph
    x, y, _ = graph.axes(abs(normal))
    wall = np.maximum(x, y) > graph.mad(jitter, _RAGGEDNESS, up)
    east = (x > graph.mad(jitter, _RAGGEDNESS, y)) * wall
    return VECTORS.mix((1, 0, 0), (0, 1, 0), east), VECTORS.mix((0, 1, 0), (0, 0, _TALLER), wall)


def swatches(place: Socket, normal: Socket, up: Socket, distance: Socket) -> Named:
    """The summed patches, each relief about 0, and the axes of the plane that they lie in.

    `place` and `distance` are in widths of the widest swatch. The `_seen` reliefs fade close to the
    camera. The others don't, since they also place the edges between layers, which must not move.
    """
    graph, weights = place.graph, np.transpose([patch.weights for patch in PATCHES])
    far = {times: _LOST / SIDE / times / distance for times in (_WIDE, _MIDDLE, _FINE)}
    span = _SHARP - _BLURRED
    near = {n: graph.mad(distance, SIDE * n / span, -_BLURRED / span) for n in (_WIDE, _MIDDLE)}

    def relief(swatch: Swatch, times: int, slopes: float, tone: float) -> Field:
        channels = read(swatch, tubes[times], (slopes * FALL, slopes * FALL, tone))
        return VECTORS.mix(_NONE, channels, far[times])

    from_above = tube(stacked(place, (1, 0, 0), (0, 1, 0)), 1)
    smooth, broad, ragged = graph.axes(read(patches, from_above, weights[0]))
    across, along = plane_of(normal, up, ragged)
    flat = stacked(place, across, along)
    wide = flat + scaled(np.multiply((1, 1, -1), WANDER / weights[0, 0]), smooth)
    tubes = {times: tube(wide, times) for times in (_WIDE, _MIDDLE)}
    finer = read(patches, tubes[_WIDE], weights[1])
    push = dot(finer, (WANDER / weights[1, 0] / _WIDE, 0, 0))
    tubes[_FINE] = tube(flat + scaled((1, 1, 1), push), _FINE)
    # The widest is read from above alone, so its finest noise would run down a cliff in streaks.
    widest = graph.vector(smooth, broad, ragged * clamped("MULTIPLY", up, 1.6))

    buttresses, crags = relief(rock, _WIDE, 0.7, 0.6), relief(rock, _MIDDLE, 0.7, 0.8)
    return {
        "across": across,
        "along": along,
        "patches": added(widest, finer, far[_WIDE]),
        "buttresses": buttresses,
        "crags": crags,
        "buttresses_seen": VECTORS.mix(_NONE, buttresses, near[_WIDE]),
        "crags_seen": VECTORS.mix(_NONE, crags, near[_MIDDLE]),
        "boulders_seen": VECTORS.mix(_NONE, relief(stones, _MIDDLE, 0.6, 0.8), near[_MIDDLE]),
        "clumps_seen": VECTORS.mix(_NONE, relief(turf, _MIDDLE, 1, 1), near[_MIDDLE]),
        "cracks": relief(rock, _FINE, 0.5, 0.9),
        "stones": relief(stones, _FINE, 0.9, 1.1),
        "turf": relief(turf, _FINE, 1, 1),
        "ripples": VECTORS.mix(_NONE, _ripples(flat, tubes[_FINE], smooth, finer), far[_FINE]),
    }


def _ripples(flat: Socket, fine: Socket, smooth: Socket, finer: Socket) -> Socket:
    """The relief of sand under a wind along x. The crests wander, fork, and fade out in patches."""
    graph = flat.graph
    bends, strength, forks = graph.axes(read(patches, fine, _RIPPLE_NOISES))
    turns = graph.mad(smooth, _RIPPLE_SWING, dot(flat, (_RIPPLES, 0, 0))) + bends + forks
    wave = np.sin(turns * tau)
    lee = graph.mad(wave, graph.mad(wave, 0.45, 1), -0.22)  # shorter and steeper than the far side
    shown = clamped("ADD", strength, dot(finer, (0, 0, 2.5)) + 0.65)
    return scaled((0.3, 0, -0.03), lee * shown)


def stacked(place: Socket, across: Field, along: Field) -> Socket:
    """A place as (u, u, v), in the plane of two axes."""
    u = dot(place, across)
    return place.graph.vector(u, u, dot(place, along))
