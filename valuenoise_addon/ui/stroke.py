"""A line that the user is drawing on a terrain."""

from typing import cast

import gpu
import numpy as np
from bpy.types import Context, Object, RegionView3D, SpaceView3D
from bpy_extras import view3d_utils
from gpu_extras.batch import batch_for_shader
from mathutils import Vector

from ..blender.guards import present
from ..blender.terrain.new_guides import Relief

_LINE_COLOR = (1.0, 0.63, 0.16, 1.0)
_HINT = "Click on the land for a spot, or drag along it for a path.    Esc to cancel"


class Stroke:
    """Gathers points on the land, in the terrain's own space, and shows them until it is closed."""

    def __init__(self, context: Context, terrain: Object, relief: Relief) -> None:
        self.points: list[Vector] = []
        self._relief, self._matrix = relief, present(terrain.matrix_world.copy())
        self._area, self._window = present(context.area), present(context.window)
        self._handler = SpaceView3D.draw_handler_add(self._draw, (), "WINDOW", "POST_VIEW")
        self._area.header_text_set(_HINT)
        self._window.cursor_modal_set("PAINT_BRUSH")

    def extend(self, mouse: Vector) -> None:
        """Add the place under the mouse, which is in the window's pixels, if that is land."""
        for region in (each for each in self._area.regions if each.type == "WINDOW"):
            at = mouse - Vector((region.x, region.y))
            if 0 <= at.x < region.width and 0 <= at.y < region.height:
                inverse = self._matrix.inverted()
                view = region, cast(RegionView3D, region.data), at[:]
                origin = inverse @ view3d_utils.region_2d_to_origin_3d(*view)
                direction = inverse.to_3x3() @ view3d_utils.region_2d_to_vector_3d(*view)
                if (found := self._relief.hit(np.array(origin), np.array(direction))) is not None:
                    self.points.append(Vector(found.tolist()))
                    region.tag_redraw()

    def close(self) -> None:
        """Remove the line, and restore the viewport's header and cursor."""
        SpaceView3D.draw_handler_remove(self._handler, "WINDOW")
        self._area.header_text_set(None)
        self._window.cursor_modal_restore()
        self._area.tag_redraw()

    def _draw(self) -> None:
        shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        line = [(self._matrix @ point)[:] for point in self.points]
        if len(line) > 1:
            shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
            shader.uniform_float("lineWidth", 3)
            shader.uniform_float("color", _LINE_COLOR)
            batch_for_shader(shader, "LINE_STRIP", {"pos": line}).draw(shader)
