"""Samples a mesh from above, with or without its modifiers, in any space."""

from collections.abc import Iterable
from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import Mesh, Object
from mathutils import Matrix

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.terrain.sources.overhead import Frame, TopView, look_down, on_lattice
from .. import grid, space, stored
from ..guards import mesh_of, present
from . import joining


@dataclass(frozen=True, eq=False)
class PlacedMesh:
    """A mesh and its vertices in some space. It is invalid once Blender's data changes."""

    mesh: Mesh
    vertices: Array

    @classmethod
    def of(cls, mesh: Mesh, matrix: Matrix | None = None) -> "PlacedMesh":
        vertices = grid.read_positions(mesh)
        if matrix is not None and matrix != Matrix.Identity(4):
            rows = np.array(matrix)[:3]
            with np.errstate(invalid="ignore"):  # an infinite or NaN vertex is refused later
                vertices = np.einsum("nj,ij->ni", vertices, rows[:, :3]) + rows[:, 3]
        return cls(mesh, vertices)

    def view(self, frame: Frame, resolution: int) -> TopView:
        """Sample it from above, with `resolution` samples along the frame's longer side."""
        rows, columns = shape = frame.shape(resolution)
        whole = len(self.mesh.polygons) >= (rows - 1) * (columns - 1)
        if whole and (view := on_lattice(self.vertices, frame, shape)):
            return view
        return look_down(self.vertices, self._triangles(), frame, shape)

    def _triangles(self) -> Array:
        corners = np.empty((len(self.mesh.loop_triangles), 3), np.int32)
        if not len(corners):
            return corners
        # Blender copies a triangle's corner indices in bulk, but its vertex indices one at a time.
        self.mesh.loop_triangles.foreach_get("loops", corners.ravel())
        vertex_of = present(grid.read_attribute(self.mesh.attributes[".corner_vert"]))
        return vertex_of.ravel().view(np.int32).take(corners)

    def masks(self, view: TopView, names: Iterable[str]) -> dict[str, Array]:
        """Those of the named attributes that it has, sampled at a view's places."""
        found = {name: grid.read_field(self.mesh, name) for name in names}
        return {
            n: view.of(mask) for n, mask in found.items() if mask is not None and mask.ndim == 1
        }

    def weights(self, group: int) -> Array:
        """Each vertex's weight in a vertex group."""
        found = np.zeros(len(self.vertices), np.float32)
        for index, vertex in enumerate(self.mesh.vertices):
            for entry in vertex.groups:
                if entry.group == group:
                    found[index] = entry.weight
        return found


def world_matrix(obj: Object) -> Matrix:
    """The object's world matrix, after an update, since a script's last change leaves it stale."""
    present(bpy.context.view_layer).update()
    return obj.matrix_world.copy()


def is_modified(obj: Object) -> bool:
    """Whether any modifier of the user's is enabled in the viewport."""
    return any(each.show_viewport and not joining.is_ours(each) for each in obj.modifiers)


def shown(obj: Object) -> Mesh:
    """The object's mesh with its shape keys and modifiers. Read it within `joining.left_out`."""
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    needs_evaluating = mesh_of(obj).shape_keys or is_modified(obj)
    if needs_evaluating and (not evaluated.is_evaluated or obj.hide_viewport):
        raise ValueNoiseError("it is disabled in viewports, so its modifiers don't run; enable it")
    return mesh_of(evaluated if needs_evaluating else obj)


def levels_of(obj: Object, matrix: Matrix | None = None) -> tuple[float, float]:
    """Where a terrain's z = 0 now lies, and how high its Height is, after applied transforms."""
    rows = np.array((matrix or Matrix.Identity(4)) @ space.of(mesh_of(obj))).tolist()
    return rows[2][3], stored.built(mesh_of(obj)).height * abs(rows[2][2])
