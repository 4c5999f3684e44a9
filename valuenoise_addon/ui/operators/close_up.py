"""Adding and removing a terrain's close-up."""

import bpy
from bpy import props
from bpy.types import Context, Object

from ...blender import guards, parts, rebuild, stored
from ...blender.terrain import close_up, edits, focus, following, joining
from ...blender.terrain.close_up import CLOSE_UP
from ...blender.terrain.part import Site
from ...core.errors import refusal
from ...core.scenery.focus import Pose
from ...core.settings import declared
from ...core.terrain.rings.layout import CloseUp
from .. import active, live
from ..properties import derive
from .base import OnTerrain


class VALUENOISE_OT_add_close_up(OnTerrain):
    """Add finer land around the scene's camera, or around another selected object"""

    bl_idname = "valuenoise.add_close_up"
    bl_label = "Add Close-up"
    arguments = {
        "target": props.StringProperty(
            name="Around", description="Name the object to follow", options={"SKIP_SAVE"}
        ),
        **derive(declared(CloseUp)["vertices"], options={"SKIP_SAVE"}),
    }

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if active.nearest_terrain(context) else "Select a Value Noise terrain"

    def run(self, context: Context) -> None:
        obj = guards.present(active.nearest_terrain(context))
        mesh, target = guards.mesh_of(obj), self._target(context, obj)
        for data in (obj, mesh):
            guards.check_editable(data)
        edits.check_mode(mesh)
        live.finish_all()
        rebuild.take_stock(mesh)
        active.view_layer(context).update()
        settings = close_up.settings_of(obj).replace(**self.given("vertices"))
        close_up.request(obj, settings, target)
        if not target:
            cursor = active.scene(context).cursor.location
            x, y, z = (Site.of(obj).to_world.inverted_safe() @ cursor)[:]
            focus.pin(obj, Pose((x, y, z)))
        live.refresh(mesh, now=not self.clicked)

    def _target(self, context: Context, obj: Object) -> Object | None:
        if self.target:
            if self.target not in bpy.data.objects:
                raise refusal("target", self.target, "no object has that name")
            return bpy.data.objects[str(self.target)]
        own = [obj, *(each for each in following.objects(obj) if each.type == "MESH")]
        chosen = (each for each in active.selected(context) if each not in own)
        return next(chosen, active.scene(context).camera)


class VALUENOISE_OT_remove_close_up(OnTerrain):
    """Remove the close-up, and show the whole of the terrain's own mesh again"""

    bl_idname = "valuenoise.remove_close_up"
    bl_label = "Remove Close-up"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.nearest_terrain(context)
        has_one = obj and (parts.record(obj, CLOSE_UP.key) or joining.find(obj))
        return "" if has_one else "Select a terrain that has a close-up"

    def run(self, context: Context) -> None:
        obj = guards.present(active.nearest_terrain(context))
        guards.check_editable(obj)
        active.select(context, obj)  # an earlier release's close-up may be the active object
        CLOSE_UP.remove(obj)
        live.refresh(guards.mesh_of(obj), now=True)  # a forest may have stood on it


def _changed(owner: stored.Properties, context: Context) -> None:
    obj = owner.id_data
    if not stored.is_quiet() and isinstance(obj, Object) and CLOSE_UP.of(obj):
        live.refresh(guards.mesh_of(obj))


class _Options(bpy.types.PropertyGroup):
    __annotations__ = {
        "target": props.PointerProperty(
            type=Object,
            name="Around",
            description="Choose the object to follow, or none to keep the close-up where it is",
            update=_changed,
        ),
        "eye": props.FloatVectorProperty(options={"HIDDEN"}),
        "gaze": props.FloatVectorProperty(options={"HIDDEN"}),
        **derive(declared(CloseUp)["vertices"], _changed),
        **derive(declared(CloseUp)["add_gullies"], _changed),
    }


def register() -> None:
    """Give objects the close-up's options."""
    bpy.utils.register_class(_Options)
    setattr(Object, focus.OPTIONS, props.PointerProperty(type=_Options))


def unregister() -> None:
    """Undo that. What files have stored stays."""
    delattr(Object, focus.OPTIONS)
    bpy.utils.unregister_class(_Options)
