"""Drifts of snow, which lie where a fall has buried the grass."""

from ...core.arrays import Field
from ...core.ground.kinds import Habit
from ..nodes.brush import dot, scaled
from ..nodes.builder import Graph, Socket, Value
from ..nodes.formulas import at_least, decay
from ..nodes.geometry import kept, read, store
from .habits import by_habit
from .materials import TINT, drift_material
from .seasons import Amounts

SHARE = 0.07
"""The share of the buried patches that have a drift."""
SMALLEST, LARGEST = (3, 1.7, 0.3), (7, 3, 0.85)
"""A drift's half length, half width and height, beside the radius of its patch."""
WIDEST_PATCH = 1.3
"""Metres. A drift on a wider one would stand clear of uneven ground."""
LEE = 0.42
"""How far its crest leans downwind, which leaves a steep side for the shade."""
SIDE = 19
"""Vertices along it."""
SUNK = 0.14
"""The share of its height that lies under the ground, and so hides its rim."""


def drifts(points: Socket, season: Amounts, metre: Socket) -> Socket:
    """Instances on some of the cover's points. Each keeps its place and its size."""
    graph = points.graph
    fallen = graph.axes(read(graph, "snows", "FLOAT_VECTOR"))[0] * season["snowfall"]
    lot = graph.add("FunctionNodeRandomValue", named={"Seed": 3})[0]
    points = kept(points, lot < fallen * by_habit(graph, 0, {Habit.GRASS: SHARE}))
    x, y = (read(graph, f"{axis}_axis", "FLOAT_VECTOR") for axis in "xy")
    slope = {"Vector": graph.math("CROSS_PRODUCT", x, y)}
    sizes: dict[str, Value] = {"Min": SMALLEST, "Max": LARGEST, "Seed": 4}
    size = graph.add("FunctionNodeRandomValue", named=sizes, data_type="FLOAT_VECTOR")[0]
    named = {
        "Instance": _mound(graph),
        "Rotation": graph.add("FunctionNodeAlignRotationToVector", named=slope)[0],
        "Scale": scaled(size, graph.math("MINIMUM", read(graph, "radius"), metre * WIDEST_PATCH)),
    }
    instances = graph.add("GeometryNodeInstanceOnPoints", points, named=named)[0]
    return store(instances, "FLOAT_VECTOR", "INSTANCE", **{TINT: season["snow_color"]})


def _mound(graph: Graph) -> Socket:
    """A bell whose crest is bent into a crescent."""
    here = graph.add("GeometryNodeInputPosition")[0]
    height: Field = at_least(1 - dot(here, here), 0) * decay(dot(here, here), 2)
    x = dot(here, (1, 0, 0))
    offset = graph.vector(0, graph.mad(x * x, 0.6, height * LEE), height - SUNK)
    grid = graph.add("GeometryNodeMeshGrid", 2, 2, SIDE, SIDE)[0]
    mound = graph.add("GeometryNodeSetPosition", grid, named={"Offset": offset})[0]
    mound = graph.add("GeometryNodeSetShadeSmooth", mound)[0]
    return graph.add("GeometryNodeSetMaterial", mound, named={"Material": drift_material()})[0]
