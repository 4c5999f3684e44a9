"""The forest's modifier: it plants every layer, keeps clearings, and sets a shape on each point."""

import dataclasses
from typing import cast

import numpy as np
from bpy.types import GeometryNodeTree

from ...core.arrays import Field
from ...core.scenery.scatter import KINDS, LAYERS
from ...core.scenery.settings import Planting
from ...core.scenery.shapes import DISTANCES, VARIANTS
from ...core.settings import declared
from ..nodes.builder import Graph, Socket
from ..nodes.groups import GEOMETRY, shared
from ..nodes.inputs import declare
from .planting import GROUNDS, habitat_inputs, joined, kept, layer_group, read

OWN = ("Conifers", "Broadleaf Trees", "Shrubs", "Rocks")
"""The inputs that take the artist's own collections, in the order of `KINDS`."""

SIMPLER_AT = (16, 75)
"""The distances, in a plant's own heights, from which it is drawn with its simpler shapes."""

LEAN = 0.09
"""The most that a plant leans from the vertical, in radians."""


@shared("forest", "Value Noise Forest", GEOMETRY)
def forest_group(graph: Graph) -> None:
    """The modifier's group."""
    cast(GeometryNodeTree, graph.tree).is_modifier = True

    known = declared(Planting)
    share, detail = (declare(graph, known[name]) for name in ("viewport_share", "full_detail"))
    avoided = graph.input(
        "Keep Clear", "Collection", description="Plant nothing on or near these objects"
    )
    clearance = declare(graph, known["clearance"])
    own = [
        graph.input(name, "Collection", description="Plant these objects in place of the stock")
        for name in OWN
    ]
    margin = declare(graph, known["past_the_edge"])
    as_points = graph.input("Points Only", "Bool", description="Give a vertex for each plant")
    stock, extent = graph.input("Stock", "Collection"), graph.input("Extent", "Vector")
    objects = [graph.input(name, "Object") for name in GROUNDS]
    moved = graph.input("Other Space", "Bool", description="The land's transform was applied")
    habitat = habitat_inputs(graph)

    grounds = [_ground(obj, moved) for obj in objects]
    active = graph.add("GeometryNodeInputActiveCamera")[0]
    camera = graph.add("GeometryNodeObjectInfo", active, transform_space="RELATIVE")
    gaze = graph.add("FunctionNodeRotateVector", (0, 0, -1), camera["Rotation"])[0]
    in_viewport = graph.add("GeometryNodeIsViewport")[0]
    shown = graph.add("GeometryNodeSwitch", in_viewport, 1, share, input_type="FLOAT")[0]
    view = (camera["Location"], gaze, extent, detail * habitat.metre, margin * habitat.metre, shown)
    given = [getattr(habitat, field.name) for field in dataclasses.fields(habitat)]
    layers = (graph.use(layer_group(layer), *grounds, *view, *given)[0] for layer in LAYERS)
    points = _cleared(joined(*layers), avoided, clearance * habitat.metre)

    place = _plant_group()
    shapes = _members(stock)
    kinds = (graph.use(place, points, kind, shapes, own[kind])[0] for kind in range(len(KINDS)))
    vertices = graph.add("GeometryNodePointsToVertices", points)[0]
    either = graph.add(
        "GeometryNodeSwitch", as_points, joined(*kinds), vertices, input_type="GEOMETRY"
    )
    graph.output("Geometry", "Geometry", either[0])


def _ground(obj: Socket, moved: Socket) -> Socket:
    """Left in its own space, a mesh is not copied, and keeps what rays have learnt about it."""
    own, relative = (
        obj.graph.add("GeometryNodeObjectInfo", obj, transform_space=space)["Geometry"]
        for space in ("ORIGINAL", "RELATIVE")
    )
    return obj.graph.add("GeometryNodeSwitch", moved, own, relative, input_type="GEOMETRY")[0]


def _cleared(points: Socket, avoided: Socket, clearance: Socket) -> Socket:
    """The points that, seen from above, are clear of a collection's objects."""
    graph = points.graph
    flat = graph.add("GeometryNodeInputPosition")[0] * (1, 1, 0)
    objects = graph.add("GeometryNodeCollectionInfo", avoided, transform_space="RELATIVE")[0]
    meshes = graph.add("GeometryNodeRealizeInstances", objects)[0]
    plans = graph.add("GeometryNodeSetPosition", meshes, named={"Position": flat})[0]
    nearest = graph.add("GeometryNodeProximity", plans, named={"Source Position": flat})
    return kept(points, 1 - (nearest["Distance"] <= clearance) * nearest["Is Valid"])


def _members(collection: Socket) -> Socket:
    """A collection's objects in the order of their names, each at the origin."""
    return collection.graph.add("GeometryNodeCollectionInfo", collection, True, True)[0]


@shared("plant", "Value Noise Plant", GEOMETRY)
def _plant_group(graph: Graph) -> None:
    """Set one kind on its points: from the stock, or from the artist's collection if it has any."""
    points, kind = graph.input("Points", "Geometry"), graph.input("Kind", "Int")
    stock, own = graph.input("Stock", "Geometry"), _members(graph.input("Own", "Collection"))
    count = graph.add("GeometryNodeAttributeDomainSize", own, component="INSTANCES")[0]
    boxes = graph.add("GeometryNodeRealizeInstances", graph.add("GeometryNodeBoundBox", own)[0])[0]
    tallest = graph.axes(graph.add("GeometryNodeBoundBox", boxes)["Max"])[2]

    def chosen(ours: Field, theirs: Field, of_type: str = "FLOAT") -> Socket:
        return graph.add("GeometryNodeSwitch", count > 0, ours, theirs, input_type=of_type)[0]

    height, shape = read(graph, "height"), read(graph, "shape")
    level = sum(read(graph, "distance") > height * heights for heights in SIMPLER_AT)
    variant = np.floor(shape**1.6 * (VARIANTS - 0.001))  # the pale last variant is the rarest
    index = chosen((kind * len(DISTANCES) + level) * VARIANTS + variant, np.floor(shape * count))
    lean = (graph.add("TexWhiteNoise", shape, noise_dimensions="1D")["Color"] - 0.5) * (1, 1, 0)
    instances = graph.add(
        "GeometryNodeInstanceOnPoints",
        points,
        named={
            "Selection": abs(read(graph, "kind") - kind) < 0.5,
            "Instance": chosen(stock, own, "GEOMETRY"),
            "Pick Instance": True,
            "Instance Index": index,
            "Rotation": lean * LEAN + graph.vector(0, 0, read(graph, "turn")),
            "Scale": height
            / chosen(
                1, graph.add("GeometryNodeSwitch", tallest > 0, 1, tallest, input_type="FLOAT")[0]
            ),
        },
    )
    graph.output("Instances", "Geometry", instances[0])
