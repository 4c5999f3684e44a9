"""Where the clouds are, as shader groups. The sky and the shadows on the land both read these.

Lengths are in kilometres. A Place moves with the wind, and its z is 0 at the base of the clouds.
They read an image, since a software EEVEE takes minutes to compile as many Noise Textures.
"""

from typing import cast

import numpy as np
from bpy.types import ShaderNodeTexImage

from ...core.arrays import Field
from ...core.scenery.clouds import SPREAD, clouds
from .brush import dot, scaled
from .builder import Graph, Socket
from .daylight import drift_group
from .formulas import apart, at_least, at_most, ramp
from .groups import shared
from .sky_values import SkyValues, from_inputs
from .swatches import image_of, level_read

BANKS = 56
"""Kilometres after which the layout of the clouds repeats. Less gives smaller clouds."""
GIRTH = 2.5
"""Turns the image's banks into a distance from a cloud's edge."""
TAPER = 0.75
"""How far a cloud's sides lean in over its whole depth. Less gives towers, and more gives domes."""
BILLOWS, BILLOW_DEPTH = 4.6, 0.48
"""Kilometres after which the lumps on a cloud repeat, and how far they stand out."""
TURNS = ((1.25, 0.3, 0), (0.3, 1.3, 0.8), (-0.45, -0.3, 2))
"""Three planes, about square to each other, on which the billows are read. One has streaks."""
BASE_RELIEF = 0.13
"""How far the lumps stand out from a cloud's base. At 0 it is flat."""
LIFETIME = 12_000
"""Metres that the wind carries the clouds while they give way to others."""
CLOUDLESS = 1.05
"""A threshold that the banks never reach."""


def cloud_place(sky: SkyValues, position: Socket) -> Socket:
    """A position in the scene as a Place."""
    return sky.graph.mad(position, sky["Kilometres"], sky["Origin"])


@shared("cloud layer", "Value Noise Cloud Layer")
def layer_group(graph: Graph) -> None:
    """Gives all that the other groups need and that is the same for the whole sky."""
    sky = from_inputs(graph)
    sky.include(drift_group)
    sky["Kilometres"] = 0.001 / sky["Metre"]
    base = graph.mad(sky["Valley Floor"], sky["Kilometres"], sky["Cloud Height"] * 0.001)
    sky["Origin"] = graph.mad(sky["Drift"], 0.001, scaled((0, 0, -1), base))
    near, far = (
        graph.math("CROSS_PRODUCT", cloud_place(sky, sky[name]), sky["Sun"])
        for name in ("Viewpoint", "Summit")
    )
    cover = sky["Cloud Cover"]
    # The banks are about normally distributed, so both ends of the slider must run out further.
    deviations = 2 - cover * 3.2 - cover**5 * 2.35 + (1 - ramp(cover, -0.1, 0.12)) * 6
    threshold = graph.mad(deviations, SPREAD, 0.5)
    # A sine and a cosine mix two layouts into one with the same spread, so the cover holds.
    age = sky["Travel"] * (np.pi / 2 / LIFETIME)
    sky.give(layouts=graph.vector(np.cos(age), 0, np.sin(age)) * -GIRTH)
    sky.give(kilometres=sky["Kilometres"], origin=sky["Origin"], near_gap=near, far_gap=far)
    sky.give(threshold=threshold, depth=sky["Cloud Depth"] * 0.001)
    sky.give(gap=sky["Sun Gap"] * 0.001 * (1 - ramp(cover, 0.9, 1)))


@shared("cloud gaps", "Value Noise Cloud Gaps")
def gaps_group(graph: Graph) -> None:
    """Gives the Clearance for a ray that crosses the layer at a Place. More shrinks its clouds.

    Each gap is a shaft along the sun's rays, so it keeps its spot in the sun at any hour.
    """
    sky = from_inputs(graph)
    across = graph.math("CROSS_PRODUCT", sky["Place"], sky["Sun"])
    near, far = (apart(across, sky[name]) for name in ("Near Gap", "Far Gap"))
    inside = 1 - ramp(at_most(near, far), 0, sky["Gap"] * 2 + 1e-6)
    opening = at_most(sky["Gap"] * 4, 1) * (CLOUDLESS - sky["Threshold"])
    above_mean = graph.mad(inside, at_least(opening, 0), sky["Threshold"] - 0.5)
    sky.give(clearance=above_mean * GIRTH - dot(sky["Layouts"], (0.5, 0.5, 0.5)))


def outline(sky: SkyValues, rise: Socket) -> Socket:
    """The distance from the Place to the side of a smooth cloud, which is negative inside it."""
    banks = level_read(clouds, sky["Place"], BANKS, sky["Layouts"])
    return sky.graph.math("ADD", banks, sky.graph.mad(rise, rise, sky["Clearance"]))


def rise_of(sky: SkyValues) -> Socket:
    """The height of the Place, in a measure whose square is how far a cloud has narrowed there."""
    return dot(sky["Place"], scaled((0, 0, 1), TAPER**0.5 / sky["Depth"]))


def _billows(place: Socket, turn: Field) -> Socket:
    """The image on a turned plane. Closest is the quickest, and the march's jitter smooths it."""
    read = place.graph.add("TexImage", place, image=image_of(clouds), interpolation="Closest")
    mapping: Field = cast(ShaderNodeTexImage, read.node).texture_mapping
    mapping.scale, mapping.rotation = (1 / BILLOWS,) * 3, turn
    return read["Color"]


@shared("cloud surface", "Value Noise Cloud Surface")
def surface_group(graph: Graph) -> None:
    """Gives the Distance from a Place to a cloud with its lumps and its base.

    Every sample of the sky runs this about ten times, so it is kept to few nodes.
    """
    sky = from_inputs(graph)
    place, rise = sky["Place"], rise_of(sky)
    first, second, third = (_billows(place, turn) for turn in TURNS)
    lumps = 1 - dot(first + second + third, (0, 2 / 3, 0))
    side = graph.mad(lumps, BILLOW_DEPTH, outline(sky, rise))
    below = graph.mad(lumps, BASE_RELIEF, rise * (sky["Depth"] / -(TAPER**0.5)))
    sky.give(distance=graph.math("SMOOTH_MAX", side, below, 0.06))
