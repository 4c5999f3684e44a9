"""Setting the weather, aiming the sun, and giving objects haze."""

from typing import cast

from bpy import props
from bpy.types import Context, Event, RegionView3D
from bpy_extras import view3d_utils
from mathutils import Vector

from ...blender.guards import present
from ...blender.scenery import weather
from ...blender.scenery.haze import add_haze
from ...blender.scenery.world import settings_of
from ...core.arrays import Field
from ...core.errors import ValueNoiseError
from ...core.scenery.weather import WEATHERS
from .. import active, presets
from .base import OnSelection, Operator, Outcome

_HINT = "Click where the sun should stand.    Esc to cancel"


class _OnSky(Operator):
    """Works on the scene's sky, whatever is selected."""

    @classmethod
    def obstacle(cls, context: Context) -> str:
        has_sky = settings_of(active.scene(context).world)
        return "" if has_sky else "The scene has no Value Noise sky; use Add Scenery"


class VALUENOISE_OT_set_weather(_OnSky):
    """Set the hour, the clouds, the mist and the wind"""

    bl_idname = "valuenoise.set_weather"
    bl_label = "Set Weather"
    arguments = {
        "preset": props.EnumProperty(
            name="Preset", items=presets.weather_items, options={"SKIP_SAVE"}
        )
    }

    def run(self, context: Context) -> None:
        active.view_layer(context).update()
        weather.set_weather(active.scene(context), WEATHERS[self.preset.lower()])


class VALUENOISE_OT_aim_sun(_OnSky):
    """Put the sun, or at night the moon, where you click. This sets the hour and the sun's path"""

    bl_idname = "valuenoise.aim_sun"
    bl_label = "Aim Sun"
    arguments = {
        "place": props.FloatVectorProperty(
            name="Place in Frame",
            description="Set the sun's place, from 0, 0 at the camera's bottom left to 1, 1",
            size=2,
            default=(0.75, 0.85),
            min=-100,
            max=100,
            subtype="XYZ",
        ),
        "direction": props.FloatVectorProperty(
            name="Direction",
            description="Point at the sun in the scene's space, in place of using the frame",
            min=-1e9,
            max=1e9,
            subtype="XYZ",
            options={"SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        if self.given("place", "direction") or not active.viewport(context):
            return self.execute(context)
        present(context.area).header_text_set(_HINT)
        present(context.window).cursor_modal_set("CROSSHAIR")
        present(context.window_manager).modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        if event.value != "PRESS" or event.type not in ("LEFTMOUSE", "RIGHTMOUSE", "ESC"):
            return {"PASS_THROUGH"}
        self.cancel(context)
        if event.type != "LEFTMOUSE" or not (direction := _under_mouse(context, event)):
            return {"CANCELLED"}
        cast(Field, self).direction = direction
        return self.execute(context)

    def cancel(self, context: Context) -> None:
        if context.area and context.window:
            context.area.header_text_set(None)
            context.window.cursor_modal_restore()

    def draw(self, context: Context) -> None:
        present(self.layout).prop(self, "direction" if any(self.direction) else "place")

    def run(self, context: Context) -> None:
        active.view_layer(context).update()
        scene, direction = active.scene(context), Vector(self.direction)
        if not any(self.direction):
            direction = weather.frame_direction(scene, *self.place)
        if not direction.length > 0:
            raise ValueNoiseError("the sun's place must be given in numbers")
        if not weather.aim_sun(scene, direction):
            self.report({"WARNING"}, "The sun is as high as it goes, which is at noon")


def _under_mouse(context: Context, event: Event) -> Vector | None:
    for region in context.area.regions if context.area else ():
        x, y = event.mouse_x - region.x, event.mouse_y - region.y
        if region.type == "WINDOW" and 0 <= x < region.width and 0 <= y < region.height:
            return view3d_utils.region_2d_to_vector_3d(
                region, cast(RegionView3D, region.data), (x, y)
            )
    return None


class VALUENOISE_OT_add_haze(OnSelection):
    """Let the sky's haze and mist lie over the materials of the selected objects"""

    bl_idname = "valuenoise.add_haze"
    bl_label = "Add Haze and Mist"

    def run(self, context: Context) -> None:
        self.each(context, add_haze)
