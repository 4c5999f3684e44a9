"""A plain shader that exporters read in place of the real one.

The glTF exporter walks every path through a node tree, and ours have trillions. It starts only from
the active Material Output, whereas a renderer prefers an output whose target it is. So the real
shader goes to one output for Cycles and one for EEVEE, and a stand-in to the active one.
"""

import json
from collections.abc import Iterable, Iterator
from typing import Literal, cast

from bpy.types import Node, NodeSocket, NodeTree, ShaderNodeOutputMaterial, ShaderNodeTree

from .guards import present
from .nodes.builder import Graph, Socket, constant
from .nodes.groups import group_key

_MARK = "valuenoise_stand_in"
_UNDO = "valuenoise_loan"
"""The tree's property that holds its outputs' former state and the names of the added nodes."""
_ENGINES: tuple[Literal["CYCLES", "EEVEE"], ...] = ("CYCLES", "EEVEE")
_OUTPUT_HEIGHT = 170


def _source(socket: NodeSocket) -> NodeSocket | None:
    return next((link.from_socket for link in socket.links or ()), None)


def _upstream(node: Node) -> Iterator[Node]:
    """A node and all that feed it, each once, the nearest first."""
    found = [node]
    for each in found:
        yield each
        feeding = (present(source.node) for source in map(_source, each.inputs) if source)
        found.extend(other for other in dict.fromkeys(feeding) if other not in found)


def _is_ours(node: Node) -> bool:
    """Whether a node runs one of this add-on's groups, at any depth."""
    group = getattr(node, "node_tree", None)
    return bool(group and (group_key(group) or any(map(_is_ours, group.nodes))))


def _outputs(tree: NodeTree) -> list[ShaderNodeOutputMaterial]:
    return [node for node in tree.nodes if isinstance(node, ShaderNodeOutputMaterial)]


def _principled(nodes: Iterable[Node]) -> Node | None:
    return next((node for node in nodes if node.type == "BSDF_PRINCIPLED"), None)


def shader_of(tree: NodeTree) -> Node | None:
    """The stand-in's Principled node, if the tree has one."""
    return _principled(node for node in tree.nodes if node.get(_MARK))


def is_needed(tree: NodeTree) -> bool:
    """Whether the glTF exporter would walk into one of this add-on's groups."""
    if not any(map(_is_ours, tree.nodes)):
        return False
    active = (output for output in _outputs(tree) if output.is_active_output)
    return any(_is_ours(node) for output in active for node in _upstream(output))


def add(tree: NodeTree) -> Node:
    """Add a stand-in that copies what it can of the real shader. Returns its Principled node."""
    graph, outputs = Graph(tree), _outputs(tree)
    real = _principled(node for output in outputs for node in _upstream(output))
    _add_renderer_outputs(graph)
    left, low = (min(node.location[axis] for node in _outputs(tree)) for axis in (0, 1))
    low -= 2 * _OUTPUT_HEIGHT
    shader = graph.add("BsdfPrincipled", label="Stand-in", location=(left - 300, low))
    if real:
        _copy_inputs(graph, real, shader.node)
    output = graph.add("OutputMaterial", shader[0], label="Exporters Only", location=(left, low))
    cast(ShaderNodeOutputMaterial, output.node).is_active_output = True
    shader.node[_MARK] = True
    shader.node.select = output.node.select = False
    return shader.node


def activate(tree: NodeTree) -> None:
    """Make a stand-in the active output, and note on the tree how to undo that."""
    outputs, before = _outputs(tree), set(tree.nodes)
    was = {output.name: (output.target, output.is_active_output) for output in outputs}
    own = shader_of(tree)
    if plain := next((output for output in outputs if own in set(_upstream(output))), None):
        plain.is_active_output = True
    if is_needed(tree):
        add(tree)
    tree[_UNDO] = json.dumps([was, [node.name for node in tree.nodes if node not in before]])


def restore(tree: NodeTree) -> None:
    """Undo `activate`, if it was done."""
    was, added = json.loads(tree.pop(_UNDO, "[{}, []]"))
    for node in [node for node in tree.nodes if node.name in added]:
        tree.nodes.remove(node)
    for output in _outputs(tree):
        if output.name in was:
            output.target, active = was[output.name]
            if active:
                output.is_active_output = True


def _add_renderer_outputs(graph: Graph) -> None:
    """Give each renderer an output of its own, with what it reads now."""
    tree = cast(ShaderNodeTree, graph.tree)
    read = {engine: tree.get_output_node(engine) for engine in _ENGINES}
    shared = {e: o for e, o in read.items() if isinstance(o, ShaderNodeOutputMaterial)}
    for engine, output in shared.items():
        if output.target == "ALL":
            output.target = engine
        elif output.target != engine:
            below = (output.location[0], output.location[1] - _OUTPUT_HEIGHT)
            twin = graph.add("OutputMaterial", target=engine, location=below, select=False).node
            for socket, copy in zip(present(output.inputs), twin.inputs, strict=True):
                if source := _source(socket):
                    graph.feed(copy, Socket(source))


def _copy_inputs(graph: Graph, real: Node, shader: Node) -> None:
    """Copy a shader's values, and those of its links that an exporter can follow to their end."""
    for socket, copy in zip(real.inputs, shader.inputs, strict=True):
        graph.feed(copy, constant(socket))
        source = _source(socket)
        if source and not any(map(_is_ours, _upstream(present(source.node)))):
            graph.feed(copy, Socket(source))
