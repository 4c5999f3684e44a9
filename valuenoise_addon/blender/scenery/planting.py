"""The Geometry Nodes that find a place for every plant: the core's scatter, on the real meshes."""

import dataclasses
import math
from collections.abc import Callable

import numpy as np
from bpy.types import NodeTree

from ...core.arrays import Field
from ...core.scenery.scatter import TREES, Dice, Draw, PlantLayer
from ...core.settings import title
from ...core.terrain.cover import forest
from ...core.terrain.cover.forest import Habitat, Spot
from ..nodes.builder import Graph, Socket, Value
from ..nodes.canvas import NodeCanvas
from ..nodes.groups import GEOMETRY, SharedGroup

PAINT = "Forest Density"
"""The terrain's vertex group for the artist's brush. A weight of a half changes nothing."""

GROUNDS = ("Close-up", "Terrain", "Surroundings")
"""A plant stands on the first of these that lies under it."""

REACH = 3.4
"""How many times the distance of full detail a layer goes on for, ever thinner."""
SMALL_THINGS = 0.2
"""That distance for shrubs and boulders, beside the trees'."""
BEHIND = 3
"""Out of the camera's view, things are thinned as if they were so many times further."""
SWELLING = 0.3
"""How those that are left grow to fill the gaps. At 0.5 they would cover as much ground."""
MOST_CELLS = 2**23
"""In one layer. Nodes count in float32, and a slip of a slider must not take all the memory."""


def habitat_inputs(graph: Graph) -> Habitat:
    """Declare an input for each of a habitat's fields."""
    names = (field.name for field in dataclasses.fields(Habitat))
    return Habitat(*(graph.input(title(n), "Int" if n == "seed" else "Float") for n in names))


def read(graph: Graph, name: str, kind: str = "FLOAT") -> Socket:
    """An attribute, which is 0 where there is none."""
    return graph.add("GeometryNodeInputNamedAttribute", name, data_type=kind)["Attribute"]


def store(geometry: Socket, of_type: str = "FLOAT", **values: Value) -> Socket:
    """The geometry with these attributes on its points."""
    for name, value in values.items():
        named = {"Name": name, "Value": value}
        geometry = geometry.graph.add(
            "GeometryNodeStoreNamedAttribute", geometry, named=named, data_type=of_type
        )[0]
    return geometry


def kept(points: Socket, selection: Socket) -> Socket:
    """The selected points."""
    return points.graph.add("GeometryNodeSeparateGeometry", points, selection)["Selection"]


def joined(*geometries: Socket) -> Socket:
    """All the geometries as one."""
    join = geometries[0].graph.add("GeometryNodeJoinGeometry")
    for geometry in geometries:
        geometry.graph.feed(join.node.inputs[0], geometry)
    return join[0]


def layer_group(layer: PlantLayer) -> NodeTree:
    """A group that gives one layer's points, with their kind, height, turn, shape and distance."""
    name, key = f"Value Noise {layer.name}", layer.name.lower()
    return SharedGroup(key, name, GEOMETRY, lambda graph: _build_layer(graph, layer))()


def _part(build: Callable[[Graph], None]) -> NodeTree:
    """A group that all layers share. Blender checks a whole tree for each new node in it."""
    key = build.__name__.removeprefix("_build_")
    return SharedGroup(key, f"Value Noise {title(key)}", GEOMETRY, build)()


def _view_inputs(graph: Graph) -> list[Socket]:
    vectors = [graph.input(name, "Vector") for name in ("Eye", "Gaze", "Extent")]
    return vectors + [graph.input(name, "Float") for name in ("Detail", "Margin", "Share")]


def _build_layer(graph: Graph, layer: PlantLayer) -> None:
    grounds = [graph.input(name, "Geometry") for name in GROUNDS]
    eye, gaze, extent, detail, margin, share = _view_inputs(graph)
    habitat = habitat_inputs(graph)
    view = eye, gaze, extent, detail * (1 if layer is TREES else SMALL_THINGS), margin, share
    cell, chances = habitat.metre * layer.spacing, (layer.salt, habitat.seed)
    points, landed = graph.use(_part(_build_plots), *view, cell, *chances)[0], []
    for ground in grounds:
        fall = graph.use(_part(_build_drop), points, ground)
        points = fall["Missed"]
        landed.append(fall["Landed"])
    measures = extent, habitat.size, habitat.kilometres, habitat.seamless, habitat.seed
    points = store(joined(*landed), patch=graph.use(_part(_build_patches), *measures)[0])

    slope, wet, paved = graph.axes(read(graph, "ground", "FLOAT_VECTOR"))
    height = graph.axes(graph.add("GeometryNodeInputPosition")[0])[2] / habitat.height
    spot = Spot(height, slope, wet, paved, read(graph, "patch"))
    dice = _dice(*chances, read(graph, "cell", "FLOAT_VECTOR"))
    chance = _painted(graph.use(_part(_build_brush), grounds[1])[0], layer, spot, habitat)
    kind, metres = layer.form(spot, habitat, dice)
    points = store(
        kept(points, dice(Draw.CHANCE) < chance),
        kind=kind,
        height=metres * habitat.metre * read(graph, "left") ** -SWELLING,
        turn=dice(Draw.TURN) * math.tau,
        shape=dice(Draw.SHAPE),
    )
    graph.output("Points", "Geometry", points)


def _build_plots(graph: Graph) -> None:
    """A point in each cell that the camera needs, with its `cell`, `distance` and share `left`."""
    eye, gaze, extent, detail, margin, share = _view_inputs(graph)
    cell, position = graph.input("Cell", "Float"), graph.add("GeometryNodeInputPosition")[0]
    chances = graph.input("Salt", "Float"), graph.input("Seed", "Int")

    # Until they are thinned out, the points lie at the numbers of their cells.
    centre = _clamped(eye, np.maximum(extent * 0.5 - detail * (REACH / 2), 0))
    low, high = (_clamped(centre + detail * way, extent * 0.5 + margin) for way in (-REACH, REACH))
    cells = _cells(graph, low / cell, high / cell, share)
    away = (position * cell - eye) * (1, 1, 0)
    ahead = graph.add("VectorMath", graph.math("NORMALIZE", away), gaze, operation="DOT_PRODUCT")[0]
    distance = graph.add("VectorMath", away, operation="LENGTH")[0]
    remote = distance * graph.add("MapRange", ahead, 0.3, 0.6, BEHIND, 1)[0]
    left = np.clip((detail / remote) ** 2, REACH**-2 / BEHIND, 1)
    dice = _dice(*chances, position)
    points = kept(cells, dice(Draw.RANK) <= left)
    points = store(store(points, "FLOAT_VECTOR", cell=position), left=left, distance=remote)
    jittered = (position + graph.vector(dice(Draw.X), dice(Draw.Y), 0)) * cell
    placed = graph.add("GeometryNodeSetPosition", points, named={"Position": jittered})[0]
    graph.output("Points", "Geometry", placed)


def _build_patches(graph: Graph) -> None:
    """The noise that parts wood from glade."""
    extent = graph.input("Extent", "Vector")
    size, span, seamless = (graph.input(n, "Float") for n in ("Size", "Kilometres", "Seamless"))
    place = (graph.add("GeometryNodeInputPosition")[0] + extent * 0.5) * (1, 1, 0) * (span / size)
    canvas = NodeCanvas(place, graph.input("Seed", "Int"), span * seamless * (1, 1, 0))
    graph.output("Value", "Float", canvas.noise(*forest.PATCHES))


def _clamped(place: Field, limit: Field) -> Field:
    return np.clip(place, limit * -1, limit)


def _cells(graph: Graph, low: Field, high: Field, share: Field) -> Socket:
    """A point for each cell between two corners; or for a share, one from each block of cells."""
    block = np.maximum(share, 1e-4) ** -0.5
    first = np.floor(low / block) * (1, 1, 0)
    columns, rows, _ = graph.axes(np.floor(high / block) - first + 1)
    index = graph.add("GeometryNodeInputIndex")[0]
    row = np.floor((index + 0.5) / columns)
    number = first + graph.vector(index - row * columns, row, 0)
    within = graph.add("TexWhiteNoise", number)["Color"] * (block - 1) + 0.5
    place = np.floor(number * block + within) * (1, 1, 0)
    return graph.add("GeometryNodePoints", np.minimum(columns * rows, MOST_CELLS), place)[0]


def _dice(salt: Field, seed: Field, cell: Socket) -> Dice:
    salted = cell + cell.graph.vector(0, 0, salt)

    def draw(which: Draw) -> Socket:
        place = salted + (0, 0, which)  # noqa: RUF005
        return cell.graph.add("TexWhiteNoise", place, seed, noise_dimensions="4D")["Value"]

    return draw


def _build_brush(graph: Graph) -> None:
    """The artist's weight at the terrain's nearest vertex."""
    terrain = graph.input("Terrain", "Geometry")
    weights = graph.add("GeometryNodeInputNamedAttribute", PAINT, data_type="FLOAT")
    exists = graph.add("GeometryNodeSampleIndex", terrain, weights["Exists"], 0)[0]
    vertices = graph.add("GeometryNodeMeshToPoints", terrain)[0]
    nearest = graph.add("GeometryNodeSampleNearest", vertices)[0]
    sampled = graph.add("GeometryNodeSampleIndex", terrain, weights["Attribute"], nearest)[0]
    weight = graph.add("GeometryNodeSwitch", exists, 0.5, sampled, input_type="FLOAT")[0]
    graph.output("Weight", "Float", weight)


def _painted(weight: Field, layer: PlantLayer, spot: Spot, habitat: Habitat) -> Field:
    """The layer's chance, down to none at a weight of 0. At 1, trees grow wherever they can."""
    chance = layer.chance(spot, habitat) * np.minimum(weight * 2, 1)
    if layer is not TREES:
        return chance
    return np.maximum(chance, (weight * 2 - 1) * forest.plantable(spot, habitat))


def _build_drop(graph: Graph) -> None:
    """Points fall onto a mesh, and take its slope, its wetness and its paving as `ground`."""
    points, ground = graph.input("Points", "Geometry"), graph.input("Ground", "Geometry")
    bounds = graph.add("GeometryNodeBoundBox", ground)
    top, depth = graph.axes(bounds["Max"])[2], graph.axes(bounds["Max"] - bounds["Min"])[2] + 1
    rock, _, snow = graph.axes(read(graph, "Paint", "FLOAT_COLOR"))
    barred = read(graph, "paved") + (np.maximum(rock, snow) > 0.5)
    x, y, _ = graph.axes(graph.add("GeometryNodeInputPosition")[0])
    ray = graph.add(
        "GeometryNodeRaycast",
        ground,
        graph.vector(0, read(graph, "wet"), barred),
        named={"Source Position": graph.vector(x, y, top + depth * 0.1), "Ray Length": depth * 2},
        data_type="FLOAT_VECTOR",
    )
    slope = graph.add("VectorMath", ray["Hit Normal"] * (1, 1, 0), operation="LENGTH")[0]
    # Captured together, so that each ray is cast once.
    found = {"hit": ray["Is Hit"], "place": ray["Hit Position"]}
    found["masks"] = ray["Attribute"] + graph.vector(slope, 0, 0)
    capture = graph.add("GeometryNodeCaptureAttribute", points)
    items: Field = capture.node
    for name, value in found.items():
        items.capture_items.new("BOOLEAN" if name == "hit" else "VECTOR", name)
        graph.feed(capture.node.inputs[name], value)
    parted = graph.add("GeometryNodeSeparateGeometry", capture[0], capture["hit"])
    landed = graph.add("GeometryNodeSetPosition", parted[0], named={"Position": capture["place"]})
    graph.output("Landed", "Geometry", store(landed[0], "FLOAT_VECTOR", ground=capture["masks"]))
    graph.output("Missed", "Geometry", parted[1])
