"""Rectangular grids as meshes, read and written through attributes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from bpy.types import Attribute, Mesh

from ..core.arrays import Array, blocks
from ..core.colors import srgb

Samples = tuple[int, int]
"""A grid's columns and rows of vertices."""

COLOR = "Color"
"""The attribute that Solid view shows. In lower case, Cycles would take it for a volume's."""

_LAYOUTS: dict[str, tuple[str, tuple[int, ...], type]] = {
    "FLOAT": ("value", (), np.float32),
    "FLOAT2": ("vector", (2,), np.float32),
    "FLOAT_VECTOR": ("vector", (3,), np.float32),
    "FLOAT_COLOR": ("color", (4,), np.float32),
    "BYTE_COLOR": ("color", (4,), np.float32),
    "INT": ("value", (), np.int32),
    "BOOLEAN": ("value", (), np.bool_),
}
"""For each type of attribute: its `foreach_get` key, the shape of one value, and its dtype."""

_FIELDS: dict[int, Any] = {1: "FLOAT", 3: "FLOAT_VECTOR", 4: "FLOAT_COLOR"}
"""The type of attribute that holds so many floats for each vertex."""

_BAND_VERTICES = 2**14
"""So many vertices stay in the processor's cache while their x, y and z are written."""


def _indices(samples: Samples) -> Array:
    columns, rows = samples
    return np.arange(columns * rows, dtype=np.int32).reshape(rows, columns)


def corners(samples: Samples) -> Array:
    """The four vertices of each face, anticlockwise."""
    index = _indices(samples)
    return np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1)


def has_grid(mesh: Mesh, samples: Samples) -> bool:
    """Whether the mesh has as many vertices, edges and faces as the grid."""
    columns, rows = samples
    edges, faces = 2 * columns * rows - columns - rows, (columns - 1) * (rows - 1)
    counts = len(mesh.vertices), len(mesh.edges), len(mesh.polygons)
    return counts == (columns * rows, edges, faces)


def is_intact(mesh: Mesh, samples: Samples) -> bool:
    """Whether the mesh's faces are still the grid's, in order."""
    if not has_grid(mesh, samples) or len(mesh.loops) != 4 * len(mesh.polygons):
        return False
    found = np.empty((len(mesh.polygons), 4), np.int32)
    _values(mesh.attributes[".corner_vert"]).foreach_get("value", found.ravel())
    return np.array_equal(np.sort(found), np.sort(corners(samples).reshape(-1, 4)))


def make_faces(mesh: Mesh, vertices: int, corners: Array, starts: Array) -> None:
    """Give an empty mesh vertices, and faces whose `corners` begin at `starts`, but no edges."""
    mesh.vertices.add(vertices)
    mesh.loops.add(len(corners))
    mesh.polygons.add(len(starts))
    mesh.polygons.foreach_set("loop_start", starts)
    _values(mesh.attributes[".corner_vert"]).foreach_set(
        "value", corners.astype(np.int32, copy=False)
    )


def make_grid(mesh: Mesh, samples: Samples) -> None:
    """Replace the mesh's geometry with a smooth grid that has UVs, and no positions yet."""
    index, faces = _indices(samples), corners(samples)
    # Blender would spend most of a new grid's time on finding these edges.
    ends = [(index[:, :-1], index[:, 1:]), (index[:-1], index[1:])]
    edges = np.concatenate([np.stack(pair, axis=-1).ravel() for pair in ends])
    along = _indices((samples[0] - 1, samples[1]))
    up = index[:-1] + along.size
    face_edges = np.stack([along[:-1], up[:, 1:], along[1:], up[:, :-1]], axis=-1)

    mesh.clear_geometry()
    make_faces(mesh, index.size, faces.ravel(), np.arange(0, faces.size, 4, dtype=np.int32))
    mesh.edges.add(len(edges) // 2)
    for name, values in {".edge_verts": edges, ".corner_edge": face_edges}.items():
        _values(mesh.attributes[name]).foreach_set("value", values.ravel())
    add_uvs(mesh, _uvs(samples, faces))


def _uvs(samples: Samples, faces: Array) -> Array:
    us, vs = (np.linspace(0, 1, count, dtype=np.float32) for count in samples)
    return np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2).take(faces.ravel(), axis=0)


def has_own_uvs(mesh: Mesh, samples: Samples) -> bool:
    """Whether the user has changed the UVs of a grid."""
    if "UVMap" not in mesh.uv_layers:
        return False
    found = read_attribute(mesh.attributes["UVMap"])
    return found is None or not np.array_equal(found, _uvs(samples, corners(samples)))


def add_uvs(mesh: Mesh, uvs: Array) -> None:
    """Give a mesh its first UV map."""
    mesh.uv_layers.new(name="UVMap", do_init=False)
    values = _values(mesh.attributes[mesh.uv_layers[-1].name])
    values.foreach_set("vector", uvs.astype(np.float32, copy=False).ravel())


def positions(heights: Array, extent: tuple[float, float]) -> Array:
    """The vertices of a grid that is centred on the origin, shaped (rows, columns, 3)."""
    xs, ys = (
        np.linspace(-side / 2, side / 2, count, dtype=np.float32)
        for side, count in zip(extent, heights.shape[::-1], strict=True)
    )
    vertices = np.empty((*heights.shape, 3), np.float32)
    row = np.stack([xs, xs, xs], axis=-1)
    for band in blocks(len(ys), _BAND_VERTICES // len(xs)):
        vertices[band] = row
        vertices[band, :, 1], vertices[band, :, 2] = ys[band, None], heights[band]
    return vertices


def _values(attribute: Attribute) -> Any:
    """An attribute's `data`, which the type stubs declare only on its subclasses."""
    return attribute.data  # type: ignore[attr-defined]


def read_attribute(attribute: Attribute, as_stored: bool = False) -> Array | None:
    """An attribute as float32 or int32, or None if its type is not in `_LAYOUTS`.

    With `as_stored`, byte colours stay in sRGB, which is quicker.
    """
    if attribute.data_type not in _LAYOUTS:
        return None
    key, shape, dtype = _LAYOUTS[attribute.data_type]
    key = "color_srgb" if as_stored and attribute.data_type == "BYTE_COLOR" else key
    values: Array = np.empty((len(_values(attribute)), *shape), dtype)
    _values(attribute).foreach_get(key, values.ravel())
    return values if values.itemsize == 4 else values.astype(np.int32)


def read_field(mesh: Mesh, name: str) -> Array | None:
    """A float attribute of the vertices, with one row for each, or None if there is none."""
    attribute = mesh.attributes.get(name)
    if not attribute or attribute.domain != "POINT" or attribute.data_type not in _FIELDS.values():
        return None
    return read_attribute(attribute)


def read_positions(mesh: Mesh) -> Array:
    """The vertices, shaped (n, 3)."""
    values = read_field(mesh, "position")
    return np.empty((0, 3), np.float32) if values is None else values


def _kind(values: Array, count: int) -> Any:
    return "INT" if values.dtype.kind == "i" else _FIELDS[values.size // count]


def write_fields(mesh: Mesh, fields: Mapping[str, Array | None]) -> None:
    """Set attributes of the vertices. None removes one."""
    for name, values in fields.items():
        attribute = mesh.attributes.get(name)
        kind = None if values is None else _kind(values, len(mesh.vertices))
        if attribute and (attribute.data_type, attribute.domain) != (kind, "POINT"):
            mesh.attributes.remove(attribute)
        if values is not None and kind:
            if name not in mesh.attributes:
                mesh.attributes.new(name, kind, "POINT")
            _values(mesh.attributes[name]).foreach_set(_LAYOUTS[kind][0], values.ravel())
            if kind == "FLOAT_COLOR" and not mesh.color_attributes.active_color:
                colors = mesh.color_attributes
                colors.active_color_name = colors.default_color_name = name
    if "position" in fields and mesh.vertices:
        # Writing the attribute leaves Blender's bounds and normals stale. Setting a vertex doesn't.
        mesh.vertices[0].co = mesh.vertices[0].co
    mesh.update()


def write_byte_colors(mesh: Mesh, colors: Array | None, chosen: Array | None = None) -> None:
    """Set or remove linear colours, in a quarter of the usual memory.

    With `chosen`, each vertex gets the colour of that number.
    """
    if (attribute := mesh.attributes.get(COLOR)) and (
        colors is None or attribute.data_type != "BYTE_COLOR"
    ):
        mesh.attributes.remove(attribute)
    if colors is not None:
        if COLOR not in mesh.attributes:
            mesh.attributes.new(COLOR, "BYTE_COLOR", "POINT")
            mesh.color_attributes.active_color_name = COLOR
            mesh.color_attributes.default_color_name = COLOR
        encoded = srgb(colors) * np.float32(1 / 255)  # Blender's own conversion is slower
        encoded[..., 3] = colors[..., 3]
        encoded = encoded if chosen is None else encoded.take(chosen, 0, mode="clip")
        _values(mesh.attributes[COLOR]).foreach_set("color_srgb", encoded.ravel())
    mesh.update()
