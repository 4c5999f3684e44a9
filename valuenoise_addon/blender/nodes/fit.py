"""Nodes that fit a solid material to the object that it is on."""

import numpy as np

from ...core.arrays import Field
from ...core.materials import Material
from ...core.materials.channels import BLOCK, Substrate
from ...core.materials.looks import LOOKS
from ...core.noise.patterns import fraction
from .brush import VECTORS, dot, scaled
from .builder import Graph, Socket

PIECE_CHANCE, PIECE_SIZE = "valuenoise_piece", "valuenoise_piece_size"
"""Attributes of a joined mesh: a random number for each piece, and the sides of its bounds."""

_X, _Y, _Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
_FRAMES = {"x": (_X, _Y, _Z), "y": (_Y, _X, _Z), "z": (_Z, _X, _Y)}

_TIE_BREAK = (1.004, 1.002, 1)
"""Of axes that are equal but for rounding, the earlier counts as the greater."""


def fitted_to_object(
    vector: Socket, scale: Socket, offset: Socket, material: Material
) -> tuple[Socket, Substrate]:
    """Where the pattern is read, with x along the grain, and what is known of the surface."""
    graph = vector.graph
    if material.pinned:
        vector = _stored_or(vector, _attribute(graph, "rest_position"))
    stretch = _stretch(graph) if material.true_size or material.grain == "longest" else None
    if material.true_size:
        vector = vector * stretch
    frame = _FRAMES.get(material.grain) or _by_length(graph, stretch)
    if material.grain != "x":
        vector = graph.vector(*(dot(vector, axis) for axis in frame))
    position, chance = graph.mad(vector, scale, offset), _chance(graph, material)
    if material.variation:
        position = position + scaled(BLOCK, chance)
    plane = _plane(vector + offset, frame) if material.layout != "none" else (0, 0)
    covered = material.moss or material.snow
    up = dot(graph.add("NewGeometry")["Normal"], _Z) if covered else 1
    return position, Substrate(plane, chance, up)


def _attribute(graph: Graph, name: str, kind: str = "GEOMETRY") -> Socket:
    return graph.add("Attribute", attribute_name=name, attribute_type=kind)["Vector"]


def _stored_or(usual: Socket, stored: Socket) -> Socket:
    """An attribute, where the mesh has it. A missing one reads as 0."""
    chosen: Socket = VECTORS.mix(usual, stored, dot(stored, stored) > 0)
    return chosen


def _stretch(graph: Graph) -> Socket:
    """The object's scale, with that of its parents and of any instancer."""
    spaces = {"convert_from": "OBJECT", "convert_to": "WORLD"}
    axes = (graph.add("VectorTransform", axis, named={}, **spaces)[0] for axis in (_X, _Y, _Z))
    return graph.vector(*(graph.math("LENGTH", axis) for axis in axes))


def _by_length(graph: Graph, stretch: Socket | None) -> tuple[Field, ...]:
    """The axes of the longest, the middle and the shortest side."""
    whole = _attribute(graph, "dimensions", "OBJECT")
    x, y, z = graph.axes(_stored_or(whole, _attribute(graph, PIECE_SIZE) * stretch) * _TIE_BREAK)
    longest = graph.vector(x > np.maximum(y, z), y > np.maximum(x, z), z > np.maximum(x, y))
    shortest = graph.vector(x < np.minimum(y, z), y < np.minimum(x, z), z < np.minimum(x, y))
    return longest, 1 - longest - shortest, shortest


def _chance(graph: Graph, material: Material) -> Field:
    if not material.variation:
        return 0.5
    of_object = graph.add("ObjectInfo")["Random"]
    if LOOKS[material.look].volume:
        return of_object
    return fraction(of_object + graph.add("Attribute", attribute_name=PIECE_CHANCE)["Fac"])


def _plane(vector: Socket, frame: tuple[Field, ...]) -> tuple[Field, Field]:
    """The two coordinates along the side of a box that the surface faces."""
    graph = vector.graph
    normal = abs(graph.add("TexCoord")["Normal"]) * _TIE_BREAK
    facing: list[Field] = [dot(normal, axis) for axis in frame]
    end, side, top = facing
    x, y, z = graph.axes(vector)
    on_end, on_top = end > np.maximum(side, top), top > np.maximum(end, side)
    return graph.mad(y - x, on_end, x), graph.mad(y - z, on_top, z)
