"""Operators that make curves from noise, or roughen them with it."""

from bpy.types import Context

from ...blender import stored
from ...blender.guards import present
from ...blender.motion import curves
from ...core.motion.profile import Profile
from ...core.motion.sketch import Sketch
from .. import active, draw
from ..properties import flat
from .base import OnSelection, Operator, once_per_data


class VALUENOISE_OT_sketch(OnSelection):
    """Make the selected curves look drawn by hand"""

    bl_idname = "valuenoise.sketch"
    bl_label = "Sketch"
    arguments = flat(Sketch())

    def run(self, context: Context) -> None:
        settings = stored.read(Sketch, self)
        self.each(context, once_per_data(lambda obj: curves.sketch(obj, settings)))

    def draw(self, context: Context) -> None:
        draw.with_noise(self, Sketch)


class VALUENOISE_OT_clear_sketch(OnSelection):
    """Give the selected curves their original shape back"""

    bl_idname = "valuenoise.clear_sketch"
    bl_label = "Clear Sketch"

    def run(self, context: Context) -> None:
        self.each(context, once_per_data(curves.unsketch))


class VALUENOISE_OT_add_profile(Operator):
    """Add a curve of 1D noise: a skyline, or a coastline when closed"""

    bl_idname = "valuenoise.add_profile"
    bl_label = "Add Profile"
    arguments = flat(Profile())

    def run(self, context: Context) -> None:
        profile = curves.add_profile(stored.read(Profile, self), present(context.collection))
        active.place(context, profile)

    def draw(self, context: Context) -> None:
        draw.with_noise(self, Profile)
