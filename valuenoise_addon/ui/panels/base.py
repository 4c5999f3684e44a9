"""What every panel shares."""

from typing import Any

import bpy


class Panel(bpy.types.Panel):
    """A panel in the sidebar's Value Noise tab."""

    bl_space_type: Any = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Value Noise"

    def draw(self, context: Any) -> None:
        self.fill(self.layout, context)

    def fill(self, layout: Any, context: Any) -> None:
        """Draw the contents."""
        raise NotImplementedError


def big_button(layout: Any, operator: str, icon: str) -> Any:
    """The button that a panel is about. Gives its properties."""
    row = layout.row()
    row.scale_y = 1.3
    return row.operator(f"valuenoise.{operator}", icon=icon)
