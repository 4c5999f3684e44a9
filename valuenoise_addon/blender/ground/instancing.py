"""The ground cover's modifier: it sets a model on each vertex, in the colour of the land there."""

from dataclasses import fields
from typing import cast

import numpy as np
from bpy.types import GeometryNodeTree, Mesh

from ...core.arrays import Array, Field
from ...core.ground.kinds import Habit
from ...core.ground.models import MEADOW, STONE, linear
from ...core.ground.scatter import Cover
from ...core.settings import declared, title
from ...core.settings.kinds import Color
from ...core.terrain import Surface, Terrain
from ...core.terrain.cover.inputs import Style, SurfacePoint, SwatchValues
from ...core.terrain.cover.layers import palette
from ...core.terrain.cover.seasons import season_of
from .. import grid
from ..nodes.brush import COLORS, scaled
from ..nodes.builder import Graph, Socket, Value, fitted
from ..nodes.geometry import cleared, joined, kept, read, store, switch
from ..nodes.groups import GEOMETRY, shared
from ..nodes.sway import grass_sway_group, vane_input
from . import seasons
from .drifts import drifts
from .habits import by_habit
from .materials import GROWTH, SEASON, TINT

_COLORS = tuple(name for name, item in declared(Surface).items() if isinstance(item.kind, Color))
_PALETTE = ("detail", "roughness", "dryness", "freshness", *_COLORS)
_SNOWS = ("snowfall", "old_snow")
"""The parts of the land's style that the modifier has, so that they need no new scatter."""

KEY = "cover"

UNDER_TREES = 0.35
"""How far plants in a wood take the colour of its floor, which the trees' shade darkens anyway."""

MOSS_IN_THE_OPEN = 0.3
"""The moss on stone and dead wood outside a forest, beside that within it."""

_LAYERS = {Habit.ROCK: "rock", Habit.SCREE: "scree", Habit.SHINGLE: "gravel"}
"""The layer of the land's material whose colour each habit of stone takes."""

_LICHEN = {Habit.SCREE: 0.6, Habit.SHINGLE: 0}
"""Little grows on stone that moves."""

_PLIANCY = {Habit.GRASS: 1, Habit.FLOWER: 0.8, Habit.STALKS: 0.6, Habit.EVERGREEN: 0.2}
"""How far each habit bends in the wind, beside grass. The others lie still."""


def write_points(mesh: Mesh, cover: Cover, places: Array) -> None:
    """Put cover on an empty mesh, as the modifier reads it. `places` maps designs to the stock."""
    values = {item.name: getattr(cover, item.name) for item in fields(cover)}
    values["design"] = places[cover.design]
    mesh.vertices.add(len(cover.id))
    floats = {name: each.astype(np.float32) for name, each in values.items()}
    grid.write_fields(mesh, floats | {"id": cover.id})


def looks_of(terrain: Terrain) -> dict[str, Field]:
    """The inputs that give the cover its colours and its season."""
    known = vars(terrain.surface) | vars(season_of(terrain))
    values = {name: known[name] for name in (*_PALETTE, *_SNOWS)}
    return {title(n): fitted("RGBA", v) if n in _COLORS else v for n, v in values.items()}


@shared(KEY, "Value Noise Ground Cover", GEOMETRY)
def cover_group(graph: Graph) -> None:
    """Its inputs follow the terrain and the forest."""
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    points = graph.input("Geometry", "Geometry")
    stock, avoided = (_given(graph, name, "Collection") for name in ("stock", "keep_clear"))
    share, metre, lichen = (_given(graph, name) for name in ("viewport_share", "metre", "lichen"))
    style = {name: _given(graph, name) for name in (*_PALETTE, *_SNOWS)}

    shown = switch(graph.add("GeometryNodeIsViewport")[0], 1, share, "FLOAT")
    points = kept(points, graph.add("FunctionNodeRandomValue")[0] <= shown)
    points = cleared(points, avoided, read(graph, "radius"))
    snow, points = drifts(points, style, metre), kept(points, seasons.is_present(style))
    models = graph.add("GeometryNodeCollectionInfo", stock, True, True)[0]
    picked: dict[str, Value] = {
        "Instance": models,
        "Pick Instance": True,
        "Instance Index": read(graph, "design"),
    }
    instances = graph.add("GeometryNodeInstanceOnPoints", points, named=picked)[0]
    placed = {"Transform": _transform(seasons.buried(style) * metre, vane_input(graph))}
    instances = graph.add("GeometryNodeSetInstanceTransform", instances, named=placed)[0]
    looks = {
        TINT: graph.use(_tint(), *(style[name] for name in _PALETTE))[0],
        GROWTH: _growth(metre, lichen),
        SEASON: seasons.appearance(style),
    }
    instances = store(instances, "FLOAT_VECTOR", "INSTANCE", **looks)
    graph.output("Geometry", "Geometry", joined(instances, snow))


def _given(graph: Graph, name: str, kind: str = "Float") -> Socket:
    """An input that the add-on sets, and that is hidden so that nobody sets it in vain."""
    return graph.input(title(name), "Color" if name in _COLORS else kind, hide_in_modifier=True)


def _vector(graph: Graph, name: str) -> Socket:
    return read(graph, name, "FLOAT_VECTOR")


def _transform(sunk: Socket, vane: Socket) -> Socket:
    """A whole matrix, since a turn and a scale can't shear a patch to its slope."""
    graph = sunk.graph
    *level, up = (_vector(graph, f"{axis}_axis") for axis in "xyz")
    up = graph.use(grass_sway_group(), up, vane, by_habit(graph, 0, _PLIANCY))[0]
    axes = [(*graph.axes(axis), 0) for axis in (*level, up)]
    x, y, z = graph.axes(graph.add("GeometryNodeInputPosition")[0])
    place = (x, y, z - sunk, 1)
    values = (value for column in (*axes, place) for value in column)
    return graph.add("FunctionNodeCombineMatrix", *values)[0]


def _growth(metre: Socket, lichen: Socket) -> Socket:
    graph = metre.graph
    length = graph.add("VectorMath", _vector(graph, "x_axis"), operation="LENGTH")[0] / metre
    lichen = lichen * by_habit(graph, 1, _LICHEN)
    forest = graph.axes(_vector(graph, "layers"))[2]
    return graph.vector(length - 1, lichen, lichen * np.maximum(forest, MOSS_IN_THE_OPEN))


@shared("cover tint", "Value Noise Cover Tint", GEOMETRY)
def _tint(graph: Graph) -> None:
    """The land's own palette, over the colour that each model was made for."""
    given = {name: _given(graph, name) for name in _PALETTE}
    style = Style.of(dict.fromkeys((item.name for item in fields(Style)), 0) | given)
    growth, band, forest = graph.axes(_vector(graph, "layers"))
    smooth, broad, ragged = graph.axes(_vector(graph, "patches"))
    none = growth * 0
    swatches = SwatchValues(smooth, broad, ragged, edge=0, turf=none)
    point = SurfacePoint(0, 0, 0, 0, wear=none)
    colors = palette(COLORS, {"growth": growth, "band": band, "trodden": 0}, point, swatches, style)
    plants = COLORS.mix(colors["ground"], colors["forest"], forest * UNDER_TREES)
    plants = seasons.dried(plants, style.dryness)
    stones = {habit: colors[layer] / linear(STONE) for habit, layer in _LAYERS.items()}
    leaves = {Habit.LITTER: seasons.fallen_leaves(style.dryness)}
    leaves[Habit.GRAIN] = seasons.unripe(style.freshness)
    ratio = by_habit(graph, plants / linear(MEADOW), stones | leaves, "VECTOR")
    graph.output("Tint", "Vector", scaled(ratio, read(graph, "shade")) - 1)
