"""The two shader groups that all plants share: one for leaves and one for bark."""

from ..nodes.air import is_seen
from ..nodes.brush import dot, scaled
from ..nodes.builder import Graph, Socket
from ..nodes.formulas import blend, ramp
from ..nodes.groups import shared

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

SNOW_HOLDS = (0.62, 0.8)
"""The cosines of the steepest leaf with any snow on it, and of the steepest that is white."""

CRACK_WIDTH = 0.1
"""In the values of the noise whose midline the cracks follow."""
BARK_RELIEF = 0.02
"""In metres."""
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
    """Cracks follow the midline of one noise, and dark marks lie in the hollows of another."""
    ridges, furrows, young = (graph.input(name, "Color") for name in ("Ridges", "Furrows", "Young"))
    grain = graph.input("Grain", "Vector", (12, 12, 2))
    cracked, snow = _share(graph, "Cracks", 1), _share(graph, "Snow")
    place, youth = graph.add("TexCoord")["Object"], _attribute(graph, TONE)

    def noise(at: Socket, detail: int, roughness: float) -> Socket:
        named = {"Scale": 1, "Detail": detail, "Roughness": roughness}
        return graph.add("TexNoise", at, named=named)[0]

    coarse, fine = noise(place * grain, 3, 0.58), noise(place * (70, 70, 35), 1, 0.7)
    blotches = noise(place * (3, 3, 1.2), 2, 0.7)
    foot = graph.add("MapRange", graph.axes(place)[2], 1.6, 0, 0, 0.09)[0]  # old bark is rougher
    plates = graph.add("MapRange", abs(coarse - 0.5), 0, CRACK_WIDTH)[0]
    unmarked = ramp(coarse - foot + fine * 0.08, 0.39, 0.46)
    raised = unmarked + (plates - unmarked) * cracked
    color = blend(youth, blend(raised, furrows, ridges), young)
    color = scaled(color, fine * 0.8 + blotches * 0.7 + 0.25)
    lichen = graph.add("MapRange", blotches + foot + fine * 0.3, 0.74, 0.88, 0, 0.6)[0] * raised
    snowy = ramp(_upward(graph) + blotches * 0.5, 0.5, 0.65) * snow * (1 - youth * 0.9)
    color = blend(snowy, blend(lichen, color, LICHEN), SNOW)
    relief = plates * cracked * (1 - youth * 0.8) + fine * 0.25
    normal = graph.add("Bump", named={"Height": relief, "Distance": BARK_RELIEF, "Strength": 0.7})
    seen = graph.add("BsdfDiffuse", color, named={"Normal": normal[0]})[0]
    # Cycles skips the noise for rays that only carry light.
    plain = graph.add("BsdfDiffuse", ridges * 0.75)[0]
    graph.output("Shader", "Shader", graph.add("MixShader", is_seen(graph), plain, seen)[0])
