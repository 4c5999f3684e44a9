"""What every panel shares."""

from typing import Any

import bpy
from bpy.types import Context, UILayout

from ...blender.guards import present
from ...blender.stored import Properties
from .. import active, draw


class Panel(bpy.types.Panel):
    """A panel in the sidebar's Value Noise tab. Those of a lower `bl_order` stand higher."""

    bl_space_type: Any = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Value Noise"
    bl_order = 50

    def draw(self, context: Context) -> None:
        self.fill(present(self.layout), context)

    def fill(self, layout: UILayout, context: Context) -> None:
        """Draw the contents."""
        raise NotImplementedError


class TerrainPanel(Panel):
    """A sub-panel of Terrain, which starts closed and shows while a terrain is active."""

    bl_parent_id = "VALUENOISE_PT_terrain"
    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return active.terrain(context) is not None


def big_button(layout: UILayout, operator: str, icon: str, **arguments: object) -> Properties:
    """A panel's main button. Returns its properties."""
    row = layout.row()
    row.scale_y = 1.3
    return draw.button(row, operator, None, icon, **arguments)
