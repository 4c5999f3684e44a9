"""The forest's modifier, which sets a shape on each vertex of the forest's mesh."""

from typing import cast

import numpy as np
from bpy.types import GeometryNodeTree

from ...core.scenery.scatter import KINDS
from ...core.scenery.settings import Planting
from ...core.settings import declared
from ..ground.materials import GROWTH, SEASON
from ..nodes.builder import Graph, interface
from ..nodes.geometry import cleared, joined, kept, read, store, switch
from ..nodes.groups import GEOMETRY, shared
from ..nodes.inputs import declare
from ..nodes.sway import swaying_trees, vane_input
from ..plants.shaders import SHADE

KEY = "instanced forest"

OWN = ("Conifers", "Broadleaf Trees", "Shrubs", "Rocks")
"""The inputs that take the artist's own collections, in the order of `KINDS`."""

SORTED = tuple(f"Sorted {name}" for name in OWN)
"""The hidden inputs with the same collections as `own_plants` has sorted them."""

MEMBER, SCALE, LEVEL, SHELTER = "member", "scale", "level", "shelter"
"""A plant's index in the stock, its scale for that, its level of detail and its depth in a wood."""

ALWAYS_SHOWN = 2
"""The viewport shows all the plants of so many of the nearest levels, since they frame the shot."""

LICHEN = 0.7
"""How much of it there is on boulders."""

LEAN = 0.09
"""The most that a plant leans from the vertical, in radians."""


@shared(KEY, "Value Noise Forest", GEOMETRY)
def forest_group(graph: Graph) -> None:
    """The settings that no node uses are only kept here, for the parts to read."""
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    known = declared(Planting)
    share, _ = (declare(graph, known[name]) for name in ("viewport_share", "full_detail"))
    avoided = graph.input(
        "Keep Clear", "Collection", description="Plant nothing on or near these objects"
    )
    clearance = declare(graph, known["clearance"])
    for name in OWN:
        graph.input(name, "Collection", description="Plant these objects in place of the stock")
    declare(graph, known["past_the_edge"])
    as_points = graph.input("Points Only", "Bool", description="Give a vertex for each plant")
    stock, metre = graph.input("Stock", "Collection"), graph.input("Metre", "Float", 1.0)
    own = [graph.input(name, "Collection", hide_in_modifier=True) for name in SORTED]
    for name in ("ground_cover", "quality"):
        declare(graph, known[name])
    snow = graph.input("Snow", "Float", hide_in_modifier=True)
    points = graph.input("Geometry", "Geometry")
    # It must stand first. It is declared last, so that the others keep the identifiers they had.
    interface(graph.tree).move(interface(graph.tree).items_tree[-1], 0)
    vane = vane_input(graph)

    shown = switch(graph.add("GeometryNodeIsViewport")[0], 1, share, "FLOAT")
    lot = graph.add("FunctionNodeRandomValue", named={"Seed": 1})[0]  # by each plant's id
    nearby = (read(graph, LEVEL) < ALWAYS_SHOWN) * (shown > 0)
    points = cleared(kept(points, (lot <= shown) + nearby), avoided, clearance * metre)
    growth = graph.vector(read(graph, SCALE) / metre - 1, LICHEN, read(graph, SHELTER))
    shade = graph.add("FunctionNodeRandomValue", named={"Seed": 2})[0]
    points = store(points, "FLOAT", "POINT", **{SHADE: shade})
    on_boulders = {GROWTH: growth, SEASON: graph.vector(snow, 0, 0)}
    points = store(points, "FLOAT_VECTOR", "POINT", **on_boulders)
    shapes = graph.add("GeometryNodeCollectionInfo", stock, True, True)[0]
    kinds = (graph.use(_kind_group(), points, n, shapes, own[n])[0] for n in range(len(KINDS)))
    is_plant = abs(read(graph, "kind") - KINDS.index("rock")) > 0.5
    plants = swaying_trees(joined(*kinds), vane, is_plant, read(graph, "height") / metre)
    graph.output("Geometry", "Geometry", switch(as_points, plants, points))


@shared("plant kind", "Value Noise Plant Kind", GEOMETRY)
def _kind_group(graph: Graph) -> None:
    """Set one kind on its points: from the stock, or from the artist's collection if it has any."""
    points, kind = graph.input("Points", "Geometry"), graph.input("Kind", "Int")
    stock, collection = graph.input("Stock", "Geometry"), graph.input("Own", "Collection")
    own = graph.add("GeometryNodeCollectionInfo", collection, True, True)[0]
    count = graph.add("GeometryNodeAttributeDomainSize", own, component="INSTANCES")[0]
    boxes = graph.add("GeometryNodeRealizeInstances", graph.add("GeometryNodeBoundBox", own)[0])[0]
    tallest = graph.axes(graph.add("GeometryNodeBoundBox", boxes)["Max"])[2]
    height, shape, has_own = read(graph, "height"), read(graph, "shape"), count > 0
    lean = (graph.add("TexWhiteNoise", shape, noise_dimensions="1D")["Color"] - 0.5) * (1, 1, 0)
    fitted = height / switch(tallest > 0, 1, tallest, "FLOAT")
    named = {
        "Selection": abs(read(graph, "kind") - kind) < 0.5,
        "Instance": switch(has_own, stock, own),
        "Pick Instance": True,
        "Instance Index": switch(has_own, read(graph, MEMBER), np.floor(shape * count), "FLOAT"),
        "Rotation": lean * LEAN + graph.vector(0, 0, read(graph, "turn")),
        "Scale": switch(has_own, read(graph, SCALE), fitted, "FLOAT"),
    }
    instances = graph.add("GeometryNodeInstanceOnPoints", points, named=named)[0]
    graph.output("Instances", "Geometry", instances)
