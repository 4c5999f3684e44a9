"""How opaque a shader is, worked out from the nodes that make it."""

import numpy as np
from bpy.types import NodeSocket

from ...core.arrays import Field
from ..guards import present
from .builder import Socket, constant


def opacity_of(shader: Socket) -> Field:
    """A socket or a number from 0 to 1. A node group is as opaque as its input named Alpha."""
    node = present(shader.output.node)
    if node.type == "BSDF_TRANSPARENT":
        return 0.0
    if node.type in ("BSDF_PRINCIPLED", "GROUP"):
        alpha = next(
            (each for each in node.inputs if "Alpha" in (each.identifier, each.name)), None
        )
        return _given(alpha) if alpha and alpha.type == "VALUE" else 1.0
    parts = [_opacity_at(each) for each in node.inputs if each.type == "SHADER"]
    if not parts or all(isinstance(part, float) and part == parts[0] for part in parts):
        return parts[0] if parts else 1.0
    if node.type != "MIX_SHADER":
        return np.minimum(parts[0], parts[-1])
    return shader.graph.add("Mix", _given(node.inputs[0]), *parts)[0]


def _given(socket: NodeSocket) -> Field:
    linked = (Socket(present(link.from_socket)) for link in socket.links or ())
    return next(linked, None) or constant(socket)


def _opacity_at(socket: NodeSocket) -> Field:
    return opacity_of(_given(socket)) if socket.is_linked else 1.0
