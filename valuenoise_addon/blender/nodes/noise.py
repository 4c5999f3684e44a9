"""The Value Noise node: a group that gives the same numbers as `Noise.sample`."""

from dataclasses import astuple, dataclass
from typing import cast

import numpy as np
from bpy.types import Node, NodeGroup, NodeTree

from ...core.arrays import Field
from ...core.errors import refusal
from ...core.noise import Noise
from ...core.noise.lattice import EXACT, fold_seed
from ...core.noise.layers import AMPLITUDE, SHIFT, WAVELENGTH
from ...core.noise.noise import listed_layers
from ...core.noise.patterns import PATTERNS
from ...core.settings import Setting, declared, title
from ...core.settings.kinds import Number, PerAxis
from ..guards import check_editable
from .builder import Constant, Graph, Socket, constant, fitted, set_constant
from .groups import SharedGroup, group_key, has_own_sockets
from .layers import Lattices, after, is_positive, whole_frequency

TREES = ("ShaderNodeTree", "GeometryNodeTree")
STRUCTURE = ("pattern", "fade", "layers", "fast")
"""The settings that decide which nodes there are. All the others are inputs."""

INPUTS = {
    name: item for name, item in declared(Noise).items() if name not in (*STRUCTURE, "lattice")
}


@dataclass(frozen=True)
class Structure:
    """The settings that decide a group's nodes. Nodes with equal structures share a group."""

    pattern: str
    fade: str
    count: int
    listed: bool
    fast: bool = False

    @classmethod
    def of(cls, noise: Noise) -> "Structure":
        counted = isinstance(noise.layers, int)
        return cls(noise.pattern, noise.fade, len(listed_layers(noise)), not counted, noise.fast)


def structure_of(node: Node | None) -> Structure | None:
    """The structure of a Value Noise node, or None for any other node."""
    group = getattr(node, "node_tree", None)
    match group_key(group).split():
        case ["noise", pattern, fade, count, listed, *rest] if group and not has_own_sockets(group):
            return Structure(pattern, fade, int(count), listed == "True", "fast" in rest)
    return None


def declare(graph: Graph, item: Setting, default: Constant | None = None) -> Socket:
    """Give a group the input for a setting."""
    kind = item.kind.number if isinstance(item.kind, PerAxis) else item.kind
    socket, limits = "Int", (-EXACT, EXACT)  # the only whole number is a seed
    if isinstance(kind, Number):
        socket, limits = "Vector" if kind is not item.kind else "Float", (kind.low, kind.high)  # type: ignore[assignment]
    default = item.default if default is None else default
    limited = {"min_value": limits[0], "max_value": limits[1]}
    return graph.input(title(item.name), socket, default, description=item.help, **limited)


def input_values(noise: Noise) -> dict[str, Field]:
    """What each of the node's inputs holds for this noise."""
    if noise.lattice:
        raise refusal("lattice", noise.lattice, "nodes can't hold your own table; leave it out")
    values = {title(name): getattr(noise, name) for name in INPUTS}
    values["Seed"] = fold_seed(noise.seed)
    for number, pair in enumerate(() if isinstance(noise.layers, int) else noise.layers, 1):
        values[f"Wavelength {number}"], values[f"Amplitude {number}"] = pair
    return values


def add_noise_node(tree: NodeTree, noise: Noise) -> Node:
    """Add the node to a shader or geometry tree, reading the object's own coordinates."""
    if getattr(tree, "bl_idname", None) not in TREES:
        raise refusal("tree", tree, "it must be a shader or Geometry Nodes tree")
    check_editable(tree)
    values, graph = input_values(noise), Graph(tree)
    node = graph.use(_group(tree.bl_idname, Structure.of(noise)), named=values).node
    node.label, node.width = "Value Noise", 200
    if tree.bl_idname == "ShaderNodeTree":
        coordinates = graph.add("TexCoord", location=(-200, 0))
        graph.feed(node.inputs["Vector"], coordinates["Object"])
    _hide_unused_inputs(node)
    return node


def restructure(node: Node, structure: Structure) -> None:
    """Swap the node's group. All have the same inputs in the same order, so links and keys stay."""
    before = structure_of(node)
    assert before, "not a Value Noise node"
    pairs = _current_layers(node, before, structure.count)
    group = _group(cast(NodeTree, node.id_data).bl_idname, structure)
    cast(NodeGroup, node).node_tree = group
    kept = before.count if before.listed else 0
    for number, pair in enumerate(pairs[kept:] if structure.listed else (), kept + 1):
        for name, value in zip(("Wavelength", "Amplitude"), pair, strict=True):
            set_constant(node.inputs[f"{name} {number}"], value)
    _hide_unused_inputs(node)


def _current_layers(node: Node, structure: Structure, count: int) -> list[tuple[float, float]]:
    """The node's layers as a list, continued to `count`."""
    values = {socket.name: constant(socket) for socket in node.inputs}
    wavelength, amplitude = 1 / max(values["Frequency"], 1e-6), 1.0
    pairs = []
    for number in range(1, count + 1):
        if structure.listed and number <= structure.count:
            wavelength, amplitude = values[f"Wavelength {number}"], values[f"Amplitude {number}"]
        pairs.append((wavelength, amplitude))
        wavelength /= max(values["Lacunarity"], 1e-6)
        amplitude *= values["Gain"]
    return pairs


def unused_inputs(structure: Structure) -> set[str]:
    """The names of the inputs that this structure ignores."""
    layers = [(1, 1)] * structure.count if structure.listed else structure.count
    like = Noise(structure.pattern, layers=layers)
    return {title(name) for name, item in INPUTS.items() if not item.applies(like)}


def _hide_unused_inputs(node: Node) -> None:
    structure = structure_of(node)
    assert structure
    unused = unused_inputs(structure)
    for socket in node.inputs:
        socket.hide = socket.name in unused and not socket.is_linked


def _group(tree_kind: str, structure: Structure) -> NodeTree:
    name = f"Value Noise: {title(structure.pattern)} {structure.count}{' Fast' * structure.fast}"
    *shape, fast = astuple(structure)
    key = " ".join(map(str, ("noise", *shape, *["fast"] * fast)))
    return SharedGroup(key, name, tree_kind, lambda graph: _build(graph, structure))()


def _build(graph: Graph, structure: Structure) -> None:
    graph.output("Value", "Float", 0)  # first, so that it has one identifier in every structure
    geometry = graph.tree.bl_idname == "GeometryNodeTree"
    implicit = {"default_input": "POSITION"} if geometry else {}
    vector = graph.input("Vector", "Vector", hide_value=True, **implicit)
    given = {name: declare(graph, item) for name, item in INPUTS.items()}
    listed = [_declare_layer(graph, index) for index in range(structure.count * structure.listed)]
    pattern, period = PATTERNS[structure.pattern], given["period"]
    point = vector + given["offset"]

    # For Cycles' stack, no layer may start before the point and the seed are ready: see layers.py.
    total: Field = after(graph.math("DOT_PRODUCT", point, given["seed"]), 0)
    weights: Field = 0
    seed = after(total, given["seed"]) if structure.fast else given["seed"]
    lattices = Lattices(graph, seed, structure.fast)
    frequency, amplitude = after(total, given["frequency"]), 1
    for index in range(structure.count if pattern.layered else 1):
        if listed:
            frequency, amplitude = (after(total, value) for value in listed[index])
            frequency, amplitude = 1 / frequency, amplitude if pattern.layered else 1
        elif index:
            frequency = after(total, frequency) * given["lacunarity"]
            amplitude = after(total, amplitude) * given["gain"]
        along, cells = whole_frequency(given["stretch"] * frequency, period)
        position = graph.mad(point, along, fitted("VECTOR", np.multiply(SHIFT, index)))
        layer_index = after(total, index) if structure.fast else index
        total = lattices.add_layer(
            total, layer_index, position, amplitude, pattern, structure.fade, cells
        )
        weights = weights + amplitude

    numbers = {name: given[name] for name in pattern.numbers}
    if "stripes" in numbers:
        stripes = whole_frequency(graph.add("CombineXYZ", given["stripes"])[0], period)[0]
        passed = graph.math("DOT_PRODUCT", point * stripes, (1, 0, 0))
        numbers["stripes"] = passed * is_positive(given["stripes"])
    graph.output("Value", "Float", pattern.finish(total / weights, **numbers))


def _declare_layer(graph: Graph, index: int) -> tuple[Socket, Socket]:
    wavelength, amplitude = (
        graph.input(f"{name} {index + 1}", "Float", first / 2**index, min_value=kind.low)
        for name, first, kind in (("Wavelength", 0.25, WAVELENGTH), ("Amplitude", 1, AMPLITUDE))
    )
    return wavelength, amplitude
