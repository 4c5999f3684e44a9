"""The ground cover's modifier: it sets a model on each vertex, in the colour of the land there."""

from dataclasses import fields

import numpy as np
from bpy.types import Mesh, NodeTree

from ...core.arrays import Array, Field
from ...core.ground.kinds import Habit
from ...core.ground.models import MEADOW, STONE, linear
from ...core.ground.scatter import Cover
from ...core.settings import declared, title
from ...core.terrain import Surface
from ...core.terrain.cover.inputs import Style, SurfacePoint, SwatchValues
from ...core.terrain.cover.layers import palette
from .. import grid
from ..nodes.brush import COLORS, scaled
from ..nodes.builder import Graph, Socket, shared_group
from ..scenery.planting import kept, read
from .materials import GROWTH, TINT

COLORED_BY = ("detail", "roughness", *(name for name in declared(Surface) if "_color" in name[-6:]))
"""The settings of the Surface that the modifier has, so that they need no new scatter."""

UNDER_TREES = 0.35
"""How far plants in a wood take the colour of its floor, which the trees' shade darkens anyway."""

_VECTOR = "FLOAT_VECTOR"


def write_points(mesh: Mesh, cover: Cover, places: Array) -> None:
    """Put cover on an empty mesh, as the modifier reads it. `places` maps designs to the stock."""
    values = {item.name: getattr(cover, item.name) for item in fields(cover)}
    values["design"] = places[cover.design]
    mesh.vertices.add(len(cover.id))
    ids: Field = mesh.attributes.new("id", "INT", "POINT")
    ids.data.foreach_set("value", values.pop("id"))
    grid.write_fields(mesh, {name: each.astype(np.float32) for name, each in values.items()})


def cover_group() -> NodeTree:
    group: Field = shared_group("Value Noise Ground Cover", "GeometryNodeTree", "cover", _build_cover)
    group.is_modifier = True
    return group


def _build_cover(graph: Graph) -> None:
    points = graph.input("Geometry", "Geometry")
    share = graph.input(
        "Viewport Share",
        "Float",
        0.05,
        description="Show this share of the cover in the viewport",
        min_value=0,
        max_value=1,
        subtype="FACTOR",
    )
    avoided = graph.input("Keep Clear", "Collection", description="Strew nothing on these objects")
    stock = graph.input("Stock", "Collection")
    metre, lichen = graph.input("Metre", "Float", 1.0), graph.input("Lichen", "Float")
    given = {
        name: graph.input(title(name), "Color" if name.endswith("_color") else "Float")
        for name in COLORED_BY
    }

    in_viewport = graph.add("GeometryNodeIsViewport")[0]
    shown = graph.add("GeometryNodeSwitch", in_viewport, 1, share, input_type="FLOAT")[0]
    points = kept(points, graph.add("FunctionNodeRandomValue")[0] <= shown)
    models = graph.add("GeometryNodeCollectionInfo", stock, True, True)[0]
    placing = {"Instance": models, "Pick Instance": True, "Instance Index": read(graph, "design")}
    instances = graph.add("GeometryNodeInstanceOnPoints", points, named=placing)[0]
    placed = {"Transform": _transform(graph)}
    instances = graph.add("GeometryNodeSetInstanceTransform", instances, named=placed)[0]

    habit, (growth, band, forest) = read(graph, "habit"), graph.axes(read(graph, "layers", _VECTOR))
    tint = scaled(_tint(habit, given, growth, band, forest), read(graph, "shade")) - 1
    lichen = lichen * (1 - 0.75 * (habit > Habit.SCREE) - 0.25 * (habit > Habit.ROCK))
    grown = graph.vector(graph.add("VectorMath", read(graph, "x_axis", _VECTOR), operation="LENGTH")[0] / metre - 1, lichen, lichen * graph.mad(forest, 0.9, 0.35))
    for name, value in {TINT: tint, GROWTH: grown}.items():
        named = {"Name": name, "Value": value}
        instances = graph.add(
            "GeometryNodeStoreNamedAttribute",
            instances,
            named=named,
            data_type=_VECTOR,
            domain="INSTANCE",
        )[0]
    graph.output("Geometry", "Geometry", instances)


def _transform(graph: Graph) -> Socket:
    vectors = [read(graph, name, _VECTOR) for name in ("x_axis", "y_axis", "z_axis", "position")]
    columns = ((*graph.axes(vector), last) for vector, last in zip(vectors, (0, 0, 0, 1), strict=True))
    return graph.add("FunctionNodeCombineMatrix", *(value for c in columns for value in c))[0]


def _tint(habit: Socket, given: dict[str, Socket], growth: Field, band: Field, forest: Field) -> Socket:
    """The land's colour for each habit, over the colour that its models were made for."""
    graph = habit.graph
    style = Style.of(dict.fromkeys((item.name for item in fields(Style)), 0) | given)
    swatches = SwatchValues(*graph.axes(read(graph, "patches", _VECTOR)), edge=0, turf=graph.math("ADD", 0, 0))
    point = SurfacePoint(0, 0, 0, 0, wear=swatches.turf)
    colors = palette(COLORS, {"growth": growth, "band": band}, point, swatches, style)
    plants = COLORS.mix(colors["ground"], colors["forest"], forest * UNDER_TREES) / linear(MEADOW)
    layers = {Habit.ROCK: "rock", Habit.SCREE: "scree", Habit.SHINGLE: "gravel"}
    tint = plants
    for first, layer in layers.items():
        tint = graph.add("GeometryNodeSwitch", habit >= first, tint, colors[layer] / linear(STONE), input_type="VECTOR")[0]
    return tint
