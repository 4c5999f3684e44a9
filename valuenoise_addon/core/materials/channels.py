"""A whole material: its look, laid in pieces and weathered. It runs on arrays and on sockets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Field
from ..settings import declared
from .canvas import Canvas
from .coverings import COVERINGS, films
from .layouts import LAYOUTS, LaidPiece, Paving
from .looks import LOOKS
from .painters.strokes import redraw, unit
from .settings import MaterialSettings

_BLACK = (0.0, 0.0, 0.0)
OF_LAYOUT = ("piece_length", "piece_width", "stagger", "joint", "bevel", "joint_color")
OPTIONAL = ("variation", *COVERINGS, "speed")
"""The settings that are no part of the formula while they are 0."""

BLOCK = (7.3, 5.1, 3.7)
"""The size of the block that cuts are taken from. A larger one costs float32 its precision."""

_JOINT_DEPTH = 0.0004
"""How far a joint lies below the foot of the bevel."""

_JOINT_ROUGHNESS, _JOINT_SHADE = 0.9, 0.55

_TILT = 0.3
"""The share of a bevel's depth by which pieces lie askew. More breaks up reflections."""


@dataclass(frozen=True)
class Substrate:
    """What a material knows of the surface that it lies on."""

    plane: Sequence[Field] = (0, 0)
    """The coordinates that a layout divides."""
    chance: Field = 0.5
    """A random number for the object."""
    up: Field = 1
    repeat: tuple[int, int] | None = None
    blur: float = 1e-4
    """The width over which a joint's edge is smoothed."""


def numbers(material: MaterialSettings) -> dict[str, Field]:
    """The values that the material's formula reads. One that is off is left out, at no cost."""
    names = ["seed", "scale", "roughness", "bump", "strength", *LOOKS[material.look].controls]
    names += [*OF_LAYOUT, *(name for name in OPTIONAL if getattr(material, name))]
    known = declared(MaterialSettings)
    values = {name: getattr(material, name) for name in names if known[name].applies(material)}
    if layout := LAYOUTS.get(material.layout):
        for name, usual in zip(OF_LAYOUT, layout.size, strict=False):
            values[name] = values[name] or usual
    return values


def channels(
    at: Canvas,
    material: MaterialSettings,
    given: Mapping[str, Field],
    colors: Sequence[Field],
    on: Substrate,
) -> dict[str, Field]:
    """Each channel by name. `given` holds the `numbers`, or a socket for each.

    Beside the maps, "depth" is the length that a height of 1 stands for, and "relief" weakens it.
    """
    look, cut, chance = LOOKS[material.look], at, on.chance
    if layout := LAYOUTS.get(material.layout):
        size = given["piece_length"], given["piece_width"], given.get("stagger", 0)
        piece = layout.lay(at, Paving(on.plane[0], on.plane[1], *size, on.repeat))
        cut, chance = _cut(at, piece, given, on.chance), piece.chance
    paint = look.painter(cut, *(given[name] for name in look.controls))
    color = at.paint(colors[0], zip(colors[1:], paint.coats, strict=True))
    made = {
        "base_color": color,
        "roughness": paint.roughness + given.get("roughness", 0),
        "height": paint.height,
        "depth": look.depth / given["scale"],
        "relief": paint.relief,
    }
    if "variation" in given and not look.volume:
        made["base_color"] = at.tint(color, (chance - 0.5) * (given["variation"] * look.tones))
    if look.glows:
        made["emission"] = at.paint(color, [(_BLACK, 1 - paint.glow)])
        made["base_color"] = at.paint(made["base_color"], [(_BLACK, paint.glow)])
    if look.metal:
        made["metallic"] = paint.metallic
    if layout:
        _join(at, made, piece, given, on.blur)
    if amounts := {name: given[name] for name in COVERINGS if name in given}:
        for film in films(at, amounts, made["height"], on.up):
            _cover(at, made, film.color, film.opacity, film.roughness)
            if film.buries:
                made["relief"] = made["relief"] * (1 - film.opacity * film.buries)
    made["roughness"] = unit(made["roughness"])
    return made


def _cut(at: Canvas, piece: LaidPiece, given: Mapping[str, Field], of_object: Field) -> Canvas:
    """The part of the block that a piece was sawn from."""
    x, y, z = (redraw(piece.chance, index) * side for index, side in enumerate(BLOCK, 1))
    way = (redraw(piece.chance, 2) > 0.5) * 2 - 1  # half of the pieces lie the other way round
    along, across = piece.along * piece.length * way, piece.across * given["piece_width"]
    return at.elsewhere(along * given["scale"] + x, across * given["scale"] + y, z + of_object)


def _join(
    at: Canvas, made: dict[str, Field], piece: LaidPiece, given: Mapping[str, Field], blur: float
) -> None:
    """Bevel each piece's edges, and fill the joints between."""
    along, across = piece.along - 0.5, piece.across - 0.5
    to_end, to_side = (0.5 - abs(along)) * piece.length, (0.5 - abs(across)) * given["piece_width"]
    edge, half = np.minimum(to_end, to_side), given["joint"] * 0.5
    # The share of a sample's width that lies in the joint, so that one thinner than a pixel fades.
    joint = unit((np.minimum(half - edge, blur / 2) + np.minimum(half + edge, blur / 2)) / blur)
    fall = 1 - unit((edge - half) / (given["bevel"] + blur))
    askew = along * (piece.chance - 0.5) + across * (redraw(piece.chance, 1) - 0.5)
    rise = given["bevel"] + _JOINT_DEPTH
    top = made["height"] * made["depth"] + rise * (askew * _TILT + (1 - _TILT / 2))
    made["depth"] = made["depth"] + rise
    made["height"] = top * (1 - fall * fall) / made["depth"]
    made["ambient_occlusion"] = 1 - joint * _JOINT_SHADE
    _cover(at, made, given["joint_color"], joint, _JOINT_ROUGHNESS)


def _cover(
    at: Canvas, made: dict[str, Field], color: Field, opacity: Field, roughness: float
) -> None:
    """Lay something plain over the channels, which neither shines nor is metal."""
    made["base_color"] = at.paint(made["base_color"], [(color, opacity)])
    made["roughness"] = made["roughness"] + (roughness - made["roughness"]) * opacity
    if "emission" in made:
        made["emission"] = at.paint(made["emission"], [(_BLACK, opacity)])
    if "metallic" in made:
        made["metallic"] = made["metallic"] * (1 - opacity)
