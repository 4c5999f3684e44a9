"""The two shader groups that all plants share: one for leaves and one for bark."""

import numpy as np

from ...core.terrain.cover.swatches import FALL, patches, rock
from ..nodes.air import is_seen
from ..nodes.brush import dot, scaled
from ..nodes.builder import Graph, Socket
from ..nodes.formulas import UP, blend, ramp, z_of
from ..nodes.groups import shared
from ..nodes.swatches import read, tube

TONE = "tone"
"""The attribute of a plant's vertices that says how pale a leaf is, or how young wood is."""
SHADE, ALTITUDE = "shade", "altitude"
"""Attributes of an instance, or properties of an object, from 0 to 1.

The first tints a whole plant. Object Info's Random can't, since it differs from spray to spray.
The second, which is 1 at the tree line, brings autumn on sooner.
"""

PLANT_TINTS = ((0.66, 0.74, 0.88), (1.42, 1.28, 0.95))
"""The leaves of the darkest plant and of the palest, beside their species' colour."""
LEAF_TINTS = ((-0.1, 0, 0.35), (2.15, 2.05, 1.65))
"""Likewise a leaf whose tone is 0, and one whose tone is 1. Pale leaves are yellower."""
AUTUMN_TINTS = ((1.05, 0.75, 0.8), (1, 1.2, 1))
"""Some plants turn redder than others."""
THROUGH_LEAF = (1.15, 1.1, 0.5)
"""Light that has passed through a leaf is yellower than what it reflects."""
SHEEN = 0.018
"""The share of light that a leaf's wax mirrors."""

SNOW_HOLDS = (0.4, 0.58)
"""The cosines of the steepest leaf with any snow on it, and of the steepest that is white."""

PLATES = 12
"""The plates of bark across the swatch of rock, whose slabs and cracks stand for them."""
RADIUS = 0.24
"""Metres, of the stem on which bark has its true size. On thinner ones it is finer."""
BARK_RELIEF = 0.9
"""How steep the plates' sides are, beside those of the swatch."""
LICHEN, SNOW = (0.2, 0.23, 0.15), (0.8, 0.82, 0.86)


def _share(graph: Graph, name: str, default: float = 0) -> Socket:
    return graph.input(name, "Float", default, min_value=0, max_value=1, subtype="FACTOR")


def _attribute(graph: Graph, name: str, of: str = "GEOMETRY") -> Socket:
    return graph.add("Attribute", attribute_type=of, attribute_name=name)["Fac"]


def _upward(graph: Graph) -> Socket:
    return dot(graph.add("NewGeometry")["Normal"], (0, 0, 1))


@shared("leaf", "Value Noise Leaf")
def leaf_group(graph: Graph) -> None:
    """A leaf transmits about as much as it reflects, so the two shaders are added, not mixed."""
    green, translucency = graph.input("Color", "Color"), _share(graph, "Translucency", 0.9)
    turned = graph.input("Autumn Color", "Color")
    autumn, snow = _share(graph, "Autumn"), _share(graph, "Snow")
    shade, altitude = (_attribute(graph, name, "INSTANCER") for name in (SHADE, ALTITUDE))
    tone = _attribute(graph, TONE)

    earliness = shade * 7 % 1 * 0.8 + altitude * 0.4 + tone
    turning = ramp(earliness + autumn * 2, 1.7, 2.2) * ramp(autumn, 0, 0.1)
    turned = turned * blend(shade, *AUTUMN_TINTS)
    color = blend(turning, green * blend(shade, *PLANT_TINTS), turned) * blend(tone, *LEAF_TINTS)
    snowy = ramp(_upward(graph), *SNOW_HOLDS) * snow

    through = scaled(color * THROUGH_LEAF, translucency * (1 - snowy))
    sides = (
        graph.add("BsdfDiffuse", blend(snowy, color, SNOW)),
        graph.add("BsdfTranslucent", through),
    )
    matt = graph.add("AddShader", *(side[0] for side in sides))[0]
    wax = graph.add("BsdfAnisotropic", named={"Color": (1, 1, 1), "Roughness": 0.5})[0]
    graph.output("Shader", "Shader", graph.add("MixShader", SHEEN, matt, wax)[0])


@shared("bark", "Value Noise Bark")
def bark_group(graph: Graph) -> None:
    """The land's swatches, stretched along the grain: cracked plates, or dark marks."""
    ridges, furrows, young = (graph.input(name, "Color") for name in ("Ridges", "Furrows", "Young"))
    grain = graph.input("Grain", "Vector", (12, 12, 2))
    cracked, snow = _share(graph, "Cracks", 1), _share(graph, "Snow")
    own, youth = graph.add("TexCoord"), _attribute(graph, TONE)
    place, normal = own["Object"], own["Normal"]
    foot = graph.add("MapRange", z_of(place), 1.6, 0)[0]
    # The normal tells the way round a stem, and the place does so among the buttresses of its foot.
    x, y, _ = graph.axes(normal + scaled(place, foot * 6))
    around, across = np.arctan2(y, x) * RADIUS, graph.math("CROSS_PRODUCT", UP, normal)
    stretched = tube(graph.vector(around, around, z_of(place)) * grain, 1 / PLATES)
    blotches, marks, fine = graph.axes(read(patches, stretched))
    slope, _, tone = graph.axes(read(rock, stretched, (BARK_RELIEF * FALL, 0, 1)))

    old = foot * 0.12
    unmarked = ramp(marks * 0.6 + fine * 0.8 - old, -0.24, -0.13)
    raised = unmarked + (ramp(tone, -0.22, 0.12) - unmarked) * cracked
    color = blend(youth, blend(raised, furrows, ridges), young)
    color = scaled(color, fine * 0.7 + blotches * 0.5 + 1)
    lichen = graph.add("MapRange", blotches + old + fine * 0.5, 0.18, 0.4, 0, 0.6)[0] * raised
    snowy = ramp(_upward(graph) + blotches * 0.4, 0.25, 0.4) * snow * (1 - youth * 0.9)
    color = blend(snowy, blend(lichen, color, LICHEN), SNOW)
    leaning = normal + scaled(across, graph.mad(slope, cracked * (1 - youth * 0.8), fine * 0.4))
    spaces = {"vector_type": "NORMAL", "convert_from": "OBJECT", "convert_to": "WORLD"}
    tilted = graph.add("VectorTransform", leaning, named=None, **spaces)[0]
    seen = graph.add("BsdfDiffuse", color, named={"Normal": tilted})[0]
    # Cycles skips the swatches for rays that only carry light.
    plain = graph.add("BsdfDiffuse", ridges * 0.75)[0]
    graph.output("Shader", "Shader", graph.add("MixShader", is_seen(graph), plain, seen)[0])
