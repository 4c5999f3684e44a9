"""Displacing any mesh."""

from bpy import props
from bpy.types import Context

from ...blender import stored
from ...blender.textures import displace
from ...core.noise.displacement import Displacement
from .. import draw
from ..properties import flat
from .base import OnSelection, once_per_data


class Displacing(OnSelection):
    """The settings that both ways of displacing share, so that they give one shape."""

    arguments = {
        **flat(Displacement()),
        "vertex_group": props.StringProperty(
            name="Vertex Group",
            description="Scale the strength by this group",
            options={"SKIP_SAVE"},
        ),
    }

    def draw(self, context: Context) -> None:
        layout, shown = draw.form(self.layout), ["pattern", "seed"]
        for name in (*shown, "strength"):
            layout.prop(self, name)
        if context.object:
            layout.prop_search(self, "vertex_group", context.object, "vertex_groups")
        draw.noise(self.layout, self, "displace", shown)


class VALUENOISE_OT_displace(Displacing):
    """Move the selected meshes' vertices along their normals, by 3D noise"""

    bl_idname = "valuenoise.displace"
    bl_label = "Displace"

    def run(self, context: Context) -> None:
        settings, group = stored.read(Displacement, self), self.vertex_group
        self.each(context, once_per_data(lambda obj: displace.displace(obj, settings, group)))


class VALUENOISE_OT_add_modifier(Displacing):
    """Displace the selected meshes with a Geometry Nodes modifier whose inputs can be keyed"""

    bl_idname = "valuenoise.add_modifier"
    bl_label = "Add Modifier"

    def run(self, context: Context) -> None:
        settings = stored.read(Displacement, self)
        self.each(context, lambda obj: displace.add_modifier(obj, settings, self.vertex_group))
