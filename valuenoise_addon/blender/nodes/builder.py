"""Gives sockets their arithmetic, so that a formula builds a node tree."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, TypeAlias, cast

import bpy
import numpy as np
from bpy.types import (
    NodeSocket,
    NodeSocketFloat,
    NodeTree,
    NodeTreeInterface,
    NodeTreeInterfaceSocket,
)
from numpy.lib.mixins import NDArrayOperatorsMixin

from ...core.arrays import Array, Field
from ..colors import from_working, to_working
from ..guards import present
from .ufuncs import FORMULAS, OPERATIONS, SCALAR_ONLY

Constant: TypeAlias = float | str | Sequence[float] | Array | bpy.types.ID
Value: TypeAlias = "Socket | Constant"
"""What an input can be given."""

GROUP_KEY = "valuenoise_group"
"""The custom property that marks a finished group of this add-on's."""


class Socket(NDArrayOperatorsMixin):
    """An output that takes Python's operators and NumPy's functions, as an array would."""

    def __init__(self, output: NodeSocket) -> None:
        self.output = output

    @property
    def graph(self) -> "Graph":
        return Graph(cast(NodeTree, self.output.id_data))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Value, **_: object) -> Field:
        if ufunc in OPERATIONS:
            return self.graph.math(OPERATIONS[ufunc], *operands)
        return FORMULAS[ufunc](*operands) if ufunc in FORMULAS else NotImplemented

    def __array_function__(
        self, function: Callable[..., object], types: object, operands: Sequence[Value], _: object
    ) -> Field:
        return FORMULAS[function](*operands) if function in FORMULAS else NotImplemented


class Node:
    """A node whose outputs are `Socket`s, by index or by identifier."""

    def __init__(self, node: bpy.types.Node) -> None:
        self.node = node

    def __getitem__(self, key: int | str) -> Socket:
        return Socket(find(self.node.outputs, key))


def find(sockets: Iterable[NodeSocket], key: int | str) -> NodeSocket:
    """A socket in use, by index or name. Blender's own lookup also counts the disabled ones."""
    in_use = [socket for socket in sockets if socket.enabled]
    if isinstance(key, int):
        return in_use[key]
    for socket in in_use:
        if key in (socket.identifier, socket.name):
            return socket
    raise KeyError(f"no socket {key!r} among {[socket.name for socket in in_use]}")


def constant(socket: NodeSocket) -> Field:
    """The value that an input has while nothing is linked to it."""
    value: Field = cast(NodeSocketFloat, socket).default_value
    return from_working(value).tolist() if socket.type == "RGBA" else value


def set_constant(socket: NodeSocket, value: object) -> None:
    """Set that value."""
    cast(NodeSocketFloat, socket).default_value = fitted(socket.type, value)


class Graph:
    """Adds nodes to a tree. Wherever an input goes, a socket or a constant will do."""

    def __init__(self, tree: NodeTree) -> None:
        self.tree = tree
        self.is_shader = tree.bl_idname == "ShaderNodeTree"

    def add(
        self,
        kind: str,
        *inputs: Value,
        named: Mapping[str, Value] | None = None,
        **settings: object,
    ) -> Node:
        """A new node. A kind with no "Node" in its name is a shader node."""
        node = self.tree.nodes.new(kind if "Node" in kind else f"ShaderNode{kind}")
        for name, setting in settings.items():
            setattr(node, name, setting)
        for index, value in enumerate(inputs):
            self.feed(find(node.inputs, index), value)
        for name, value in (named or {}).items():
            self.feed(find(node.inputs, name), value)
        return Node(node)

    def feed(self, socket: NodeSocket, value: object) -> None:
        """Link a socket to an input, or set a constant on it."""
        if isinstance(value, Socket):
            self.tree.links.new(value.output, socket)
        else:
            set_constant(socket, value)

    def use(
        self, group: NodeTree, *inputs: Value, named: Mapping[str, Value] | None = None
    ) -> Node:
        """A node that runs a group."""
        kind = self.tree.bl_idname.replace("Tree", "Group")
        return self.add(kind, *inputs, named=named, node_tree=group)

    def math(self, operation: str, *operands: Value) -> Socket:
        """A Math node, or a Vector Math node if any operand is a vector or a colour."""
        if not any(map(_is_vector, operands)):
            return self.add("Math", *operands, operation=operation)[0]
        if operation in SCALAR_ONLY:
            by_axis = zip(*map(self.axes, operands), strict=True)
            return self.vector(*(self.math(operation, *numbers) for numbers in by_axis))
        return self.add("VectorMath", *map(self._spread, operands), operation=operation)[0]

    def _spread(self, value: Value) -> Value:
        """A number as a vector. Blender would convert it too, but out of turn: see `layers`."""
        if isinstance(value, Socket) and not _is_vector(value):
            return self.vector(value, value, value)
        return value

    def vector(self, *axes: Value) -> Socket:
        """x, y and z as one vector."""
        return self.add("CombineXYZ", *axes)[0]

    def axes(self, value: Value) -> tuple[Field, ...]:
        """A vector's x, y and z. A number serves for all three."""
        if not isinstance(value, Socket):
            return tuple(fitted("VECTOR", value))
        if not _is_vector(value):
            return (value,) * 3
        separated = self.add("SeparateXYZ", value)
        return separated[0], separated[1], separated[2]

    def mad(self, a: Value, b: Value, c: Value) -> Socket:
        """a · b + c, in one node."""
        return self.math("MULTIPLY_ADD", a, b, c)

    def input(
        self, name: str, kind: str, default: Constant | None = None, **settings: object
    ) -> Socket:
        """Declare one of a group's inputs."""
        item = self._declare(name, kind, "INPUT")
        outputs = self._only("NodeGroupInput").outputs
        socket = next(each for each in outputs if each.identifier == item.identifier)
        if default is not None:
            settings["default_value"] = fitted(socket.type, default)
        for key, value in settings.items():
            setattr(item, key, value)
        return Socket(socket)

    def output(self, name: str, kind: str, value: Value) -> None:
        """Feed one of a group's outputs, which is declared on first use."""
        sockets = self._only("NodeGroupOutput").inputs
        if name not in sockets:
            self._declare(name, kind, "OUTPUT")
        self.feed(sockets[name], value)

    def _declare(
        self, name: str, kind: str, side: Literal["INPUT", "OUTPUT"]
    ) -> NodeTreeInterfaceSocket:
        """A group that is being updated keeps the sockets of its earlier revision."""
        for item in interface(self.tree).items_tree if self.tree.get(GROUP_KEY) else ():
            if isinstance(item, NodeTreeInterfaceSocket) and (item.name, item.in_out) == (
                name,
                side,
            ):
                return item
        of_type: Field = f"NodeSocket{kind}"
        return present(interface(self.tree).new_socket(name, in_out=side, socket_type=of_type))

    def _only(self, kind: str) -> bpy.types.Node:
        return of_kind(self.tree, kind) or self.tree.nodes.new(kind)


def fitted(kind: str, value: Field) -> Field:
    """A constant in the shape that a socket of this type takes, and in the working space."""
    if kind == "VECTOR":
        return tuple(value[:3]) if np.ndim(value) else (value,) * 3
    return (*to_working(value[:3]).tolist(), 1) if kind == "RGBA" else value


def _is_vector(value: Field) -> bool:
    if isinstance(value, Socket):
        return value.output.type in ("VECTOR", "RGBA")
    return bool(np.ndim(value))


def of_kind(tree: NodeTree, kind: str) -> bpy.types.Node | None:
    """The tree's first node of a kind, or None. Names and labels may be translated."""
    return next((node for node in tree.nodes if node.bl_idname == kind), None)


def interface(group: NodeTree) -> NodeTreeInterface:
    """A group's list of inputs and outputs."""
    return present(group.interface)


def lay_out(tree: NodeTree) -> None:
    """Put each node one column to the left of the first node that reads it."""
    readers: dict[bpy.types.Node | None, list[bpy.types.Node | None]] = defaultdict(list)
    for link in tree.links:
        readers[link.from_node].append(link.to_node)
    columns: dict[bpy.types.Node | None, int] = {}

    def column(node: bpy.types.Node | None) -> int:
        if node not in columns:
            columns[node] = max((column(reader) + 1 for reader in readers[node]), default=0)
        return columns[node]

    filled: dict[int, float] = defaultdict(float)
    nodes, places = list(tree.nodes), {}
    for node in reversed(nodes):
        places[node] = (-300 * column(node), -filled[column(node)])
        filled[column(node)] += 150 + 30 * sum(s.enabled for s in (*node.inputs, *node.outputs))
    # Set one by one, each would make Blender check the whole tree.
    tree.nodes.foreach_set("location", [axis for node in nodes for axis in places[node]])
    tree.nodes.foreach_set("select", [False] * len(nodes))
