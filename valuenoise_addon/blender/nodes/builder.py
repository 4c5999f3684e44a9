"""Gives sockets their arithmetic, so that a formula builds a node tree."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import bpy
import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ...core.settings import FORMAT

_OPERATIONS: dict[Any, str] = {
    np.add: "ADD",
    np.subtract: "SUBTRACT",
    np.multiply: "MULTIPLY",
    np.divide: "DIVIDE",
    np.minimum: "MINIMUM",
    np.maximum: "MAXIMUM",
    np.absolute: "ABSOLUTE",
    np.floor: "FLOOR",
    np.ceil: "CEIL",
    np.sin: "SINE",
    np.cos: "COSINE",
}
_MARK = "valuenoise_group"
_SOCKETS = "valuenoise_sockets"


class Socket(NDArrayOperatorsMixin):
    """An output that takes Python's operators and NumPy's functions, as an array would."""

    def __init__(self, output: Any) -> None:
        self.output = output

    @property
    def graph(self) -> "Graph":
        return Graph(self.output.id_data)

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **_: Any) -> Any:
        return self.graph.math(_OPERATIONS[ufunc], *operands)


class Node:
    """A node whose outputs are `Socket`s, by index or by identifier."""

    def __init__(self, node: Any) -> None:
        self.node = node

    def __getitem__(self, key: int | str) -> Socket:
        return Socket(find(self.node.outputs, key))


def find(sockets: Any, key: int | str) -> Any:
    """A socket in use, by index or name. Blender's own lookup also counts the disabled ones."""
    in_use = [socket for socket in sockets if socket.enabled]
    if isinstance(key, int):
        return in_use[key]
    return next(socket for socket in in_use if key in (socket.identifier, socket.name))


class Graph:
    """Adds nodes to a tree. Wherever an input goes, a socket or a constant will do."""

    def __init__(self, tree: Any) -> None:
        self.tree = tree

    def add(
        self, kind: str, *inputs: Any, named: dict[str, Any] | None = None, **settings: Any
    ) -> Node:
        """A new node. A kind with no "Node" in its name is a shader node."""
        node = self.tree.nodes.new(kind if "Node" in kind else f"ShaderNode{kind}")
        for name, value in settings.items():
            setattr(node, name, value)
        given: dict[Any, Any] = {**dict(enumerate(inputs)), **(named or {})}
        for key, value in given.items():
            self.feed(find(node.inputs, key), value)
        return Node(node)

    def feed(self, socket: Any, value: Any) -> None:
        """Link a socket to an input, or set a constant on it."""
        if isinstance(value, Socket):
            self.tree.links.new(value.output, socket)
        else:
            socket.default_value = fitted(socket.type, value)

    def use(self, group: Any, *inputs: Any, named: dict[str, Any] | None = None) -> Node:
        """A node that runs a group."""
        kind = self.tree.bl_idname.replace("Tree", "Group")
        return self.add(kind, *inputs, named=named, node_tree=group)

    def math(self, operation: str, *operands: Any) -> Socket:
        """A Math node, or a Vector Math node if any operand is a vector."""
        if not any(map(_is_vector, operands)):
            return self.add("Math", *operands, operation=operation)[0]
        return self.add("VectorMath", *map(self._spread, operands), operation=operation)[0]

    def _spread(self, value: Any) -> Any:
        """A number as a vector. Blender would convert it too, but out of turn: see `layers`."""
        if isinstance(value, Socket) and not _is_vector(value):
            return self.add("CombineXYZ", value, value, value)[0]
        return value

    def mad(self, a: Any, b: Any, c: Any) -> Socket:
        """a · b + c, in one node."""
        return self.math("MULTIPLY_ADD", a, b, c)

    def input(self, name: str, kind: str, default: Any = None, **settings: Any) -> Socket:
        """Declare one of a group's inputs."""
        item = self.tree.interface.new_socket(name, socket_type=f"NodeSocket{kind}")
        for key, value in settings.items():
            setattr(item, key, value)
        socket = self._only("NodeGroupInput").outputs[-2]
        if default is not None:
            item.default_value = fitted(socket.type, default)
        return Socket(socket)

    def output(self, name: str, kind: str, value: Any) -> None:
        """Feed one of a group's outputs, which is declared on first use."""
        sockets = self._only("NodeGroupOutput").inputs
        if name not in sockets:
            self.tree.interface.new_socket(name, in_out="OUTPUT", socket_type=f"NodeSocket{kind}")
        self.feed(sockets[name], value)

    def _only(self, kind: str) -> Any:
        return of_kind(self.tree, kind) or self.tree.nodes.new(kind)


def fitted(kind: str, value: Any) -> Any:
    """A constant in the shape that a socket of this type takes."""
    if kind == "VECTOR":
        return tuple(value[:3]) if np.ndim(value) else (value,) * 3
    return (*value[:3], 1) if kind == "RGBA" else value


def _is_vector(value: Any) -> bool:
    return value.output.type == "VECTOR" if isinstance(value, Socket) else bool(np.ndim(value))


def of_kind(tree: Any, kind: str) -> Any:
    """The tree's first node of a kind, or None. Names and labels may be translated."""
    return next((node for node in tree.nodes if node.bl_idname == kind), None)


def group_key(group: Any) -> str:
    """What one of this add-on's groups was made for, or "" for any other."""
    return str(group.get(_MARK, "")).partition(":")[2] if group else ""


def _sockets(group: Any) -> str:
    return ",".join(item.name for item in group.interface.items_tree)


def has_own_sockets(group: Any) -> bool:
    """Whether the user has added, removed, renamed or moved a socket, and so made it theirs."""
    # A stored group may have no list of its sockets, and then counts as unchanged.
    return _SOCKETS in group and group[_SOCKETS] != _sockets(group)


def new_group(name: str, tree_kind: str, key: str, build: Callable[[Graph], None]) -> Any:
    """Build and lay out a group."""
    group: Any = bpy.data.node_groups.new(name, tree_kind)  # type: ignore[arg-type]
    build(Graph(group))
    lay_out(group.nodes, group.links)
    group[_MARK], group[_SOCKETS] = f"{FORMAT}:{key}", _sockets(group)
    return group


def shared_group(name: str, tree_kind: str, key: str, build: Callable[[Graph], None]) -> Any:
    """The file's group for this key, which is built only if the file has none."""
    for group in bpy.data.node_groups:
        fits = group.bl_idname == tree_kind and group_key(group) == key
        if fits and not group.library and not has_own_sockets(group):
            return group
    return new_group(name, tree_kind, key, build)


def lay_out(nodes: Iterable[Any], links: Iterable[Any]) -> None:
    """Put each node one column to the left of the first node that reads it."""
    readers: dict[Any, list[Any]] = defaultdict(list)
    for link in links:
        readers[link.from_node].append(link.to_node)
    columns: dict[Any, int] = {}

    def column(node: Any) -> int:
        if node not in columns:
            columns[node] = max((column(reader) + 1 for reader in readers[node]), default=0)
        return columns[node]

    filled: dict[int, float] = defaultdict(float)
    for node in sorted(nodes, key=column, reverse=True)[::-1]:
        node.location = (-300 * column(node), -filled[column(node)])
        node.select = False
        filled[column(node)] += 150 + 30 * sum(s.enabled for s in (*node.inputs, *node.outputs))
