"""Geometry Nodes that cut the outlines of the clouds, as the sun sees them, out of a sheet.

A whole sheet with a transparent shader would be simpler. But EEVEE draws transparent shadows again
for every sample, over the whole of its shadow maps, which takes many times as long as the picture.
"""

import bpy
from bpy.types import Material

from .. import compat
from ..guards import present
from .brush import scaled
from .builder import Graph, Socket, lay_out
from .cloud_shapes import cloud_place, gaps_group, layer_group, outline, rise_of
from .daylight import sun_group
from .formulas import at_least, at_most, ramp, z_of
from .geometry import read, store, switch
from .groups import GEOMETRY, shared
from .sky_values import SkyValues, from_inputs, from_world

SIDE = 193
"""Vertices along the sheet."""
REACH = (9, 36)
"""Kilometres from its middle to its edge, in an even part and in one that grows outwards."""
LEVELS = (0.05, 0.38)
"""The shares of the clouds' depth at which a ray of the sun looks for cloud."""
HEADROOM = 1
"""Kilometres that the sheet lies above the Summit, if the clouds are lower than that."""
UNDER_CLOUDS = (0.12, 0.03)
"""The sines of the sun's height between which it begins to shine in under the clouds."""


@shared("shadow sheet", "Value Noise Shadow Sheet", GEOMETRY)
def sheet_group(graph: Graph) -> None:
    """Its inputs are those of the sky's node. The sheet is level, however its object is turned."""
    graph.input("Geometry", "Geometry")
    sky = from_inputs(graph)
    sky.include(sun_group)
    sky.include(layer_group)
    sky["Slant"] = scaled(sky["Sun"], 1 / at_least(z_of(sky["Sun"]), UNDER_CLOUDS[1]))
    here = graph.add("GeometryNodeInputPosition")[0]
    grid = graph.add("GeometryNodeMeshGrid", 2, 2, SIDE, SIDE)[0]
    sheet = _moved(grid, _spread(sky, here))
    sheet = _cut(store(sheet, distance=_distance(sky, here)), here)

    own = graph.add("GeometryNodeObjectInfo", graph.add("GeometryNodeSelfObject")[0])
    to_own = graph.add("FunctionNodeInvertMatrix", own["Transform"])[0]
    sheet = _moved(sheet, graph.add("FunctionNodeTransformPoint", here, to_own)[0])
    strength = sky["Cloud Shadows"]
    material = switch(strength < 0.99, _material(faint=False), _material(faint=True), "MATERIAL")
    sheet = graph.add("GeometryNodeSetMaterial", sheet, named={"Material": material})[0]
    nothing = graph.add("GeometryNodeJoinGeometry")[0]
    graph.output("Geometry", "Geometry", switch(strength > 0, nothing, sheet))


def _moved(mesh: Socket, position: Socket) -> Socket:
    return mesh.graph.add("GeometryNodeSetPosition", mesh, named={"Position": position})[0]


def _spread(sky: SkyValues, unit: Socket) -> Socket:
    """From a square about 0 to the scene, where the sheet is finest sunwards of the Viewpoint."""
    eye, summit = (z_of(cloud_place(sky, sky[name])) for name in ("Viewpoint", "Summit"))
    middle = scaled(sky["Slant"], at_least(summit + HEADROOM, 0) - eye)
    offset = sky.graph.mad(unit, sky.graph.mad(unit * unit, REACH[1], REACH[0]), middle)
    return sky.graph.mad(offset, 1 / sky["Kilometres"], sky["Viewpoint"])


def _distance(sky: SkyValues, position: Socket) -> Socket:
    """How far the sun's ray through a position passes from a cloud. It is negative in one."""
    place = cloud_place(sky, position)
    sky.include(gaps_group, place=place)
    distances = []
    for level in LEVELS:
        sky["Place"] = place + scaled(sky["Slant"], sky["Depth"] * level - z_of(place))
        distances.append(outline(sky, rise_of(sky)))
    setting = 1 - ramp(z_of(sky["Sun"]), *reversed(UNDER_CLOUDS))
    # A whole sheet would have no sun left to stop, and in Cycles it would stop half the skylight.
    needless = at_least(setting, ramp(sky["Cloud Cover"], 0.97, 1))
    return sky.graph.mad(needless, 3, at_most(*distances))


def _cut(sheet: Socket, here: Socket) -> Socket:
    """Keep the faces that touch a cloud, and draw their outer corners in to its outline."""
    graph = sheet.graph
    distance = read(graph, "distance")
    outside = distance > 0

    def at_end(field: Socket, end: int, kind: str = "FLOAT") -> Socket:
        named = {"Index": graph.add("GeometryNodeInputMeshEdgeVertices")[end], "Value": field}
        return graph.add("GeometryNodeFieldAtIndex", named=named, data_type=kind)[0]

    def mean(field: Socket, domain: str, kind: str = "FLOAT") -> Socket:
        return graph.add("GeometryNodeFieldOnDomain", field, domain=domain, data_type=kind)[0]

    clear = mean(outside, "POINT") > 0.99
    sheet = graph.add("GeometryNodeDeleteGeometry", sheet, clear, domain="FACE")[0]
    sheet = graph.add("GeometryNodeTriangulate", sheet)[0]
    first, second = at_end(distance, 0), at_end(distance, 1)
    start, end = at_end(here, 0, "FLOAT_VECTOR"), at_end(here, 1, "FLOAT_VECTOR")
    crosses = first * second < 0
    crossing = scaled(start + scaled(end - start, first / (first - second)), crosses)
    share = mean(crosses, "EDGE")
    drawn = scaled(mean(crossing, "EDGE", "FLOAT_VECTOR"), 1 / share)
    named = {"Selection": outside * share > 0, "Position": drawn}
    sheet = graph.add("GeometryNodeSetPosition", sheet, named=named)[0]
    return graph.add("GeometryNodeDeleteGeometry", sheet, clear, domain="FACE")[0]


def _material(faint: bool) -> Material:
    """Black. A faint one lets through the light that Cloud Shadows leaves."""
    material = present(bpy.data.materials.new("Faint Cloud Shadows" if faint else "Cloud Shadows"))
    graph = Graph(compat.material_tree(material))
    graph.tree.nodes.clear()
    output = graph.add("OutputMaterial")
    if faint:
        strength, clear = from_world(graph)["Cloud Shadows"], graph.add("BsdfTransparent")[0]
        graph.feed(output.node.inputs[0], graph.add("MixShader", strength, clear)[0])
    lay_out(graph.tree)
    material.use_transparent_shadow = faint
    material.diffuse_color.foreach_set((0, 0, 0, 0))  # clear in Solid view
    return material
