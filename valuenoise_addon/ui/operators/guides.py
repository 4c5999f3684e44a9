"""Adding and choosing guides. All else is done to them with Blender's own tools."""

from typing import Any

import bpy
import numpy as np
from bpy import props
from bpy.types import Context, Event, Object, OperatorMousePath
from mathutils import Vector

from ...blender import guards, rebuild, stored
from ...blender.terrain import edits, guide_objects, guides
from ...blender.terrain import mesh as terrain
from ...blender.terrain.new_guides import Relief
from ...blender.terrain.part import Site
from ...core import Guide
from ...core.errors import ValueNoiseError, refusal
from ...core.settings import declared
from .. import active, draw, live
from ..properties import derive
from ..stroke import Stroke
from .base import OnTerrain, Outcome

_NAVIGATION = {"MIDDLEMOUSE", "WHEELUPMOUSE", "WHEELDOWNMOUSE", "TRACKPADPAN", "TRACKPADZOOM"}

_MAKES = {
    "MOUNTAIN": ("a summit", "a ridge"),
    "VALLEY": ("a basin", "a valley with a river"),
    "LAKE": ("a lake", "a long one"),
    "FLAT": ("a level pad", "a road"),
    "TRAIL": ("a trodden patch", "a footpath"),
    "VOLCANO": ("a cone with a crater", "a row of cones"),
    "PLATEAU": ("a mesa", "an escarpment"),
    "CANYON": ("a sinkhole", "a gorge with a river"),
    "DUNES": ("a field of dunes", "a belt of them"),
}


def _relief(obj: Object) -> Relief:
    """The land, if a guide can change it."""
    guards.check_editable(obj)
    rebuild.take_stock(guards.mesh_of(obj))
    wanted, before = terrain.prepare(guards.mesh_of(obj))
    try:
        edits.check_unedited(guards.mesh_of(obj), before, wanted)
    except guards.EditedError as error:
        raise ValueNoiseError(f"{error}, so press Erode Mesh before you add a guide") from None
    if not obj.matrix_world.determinant():
        raise refusal(f"the scale of {obj.name}", obj.scale[:], "a guide needs a scale above 0")
    return Relief(before, guards.present(Site(obj, before).heights()))


class VALUENOISE_OT_add_guide(OnTerrain):
    """Add a guide to the active terrain, over the land at the 3D cursor"""

    bl_idname = "valuenoise.add_guide"
    bl_label = "Add Guide"
    arguments = {
        **derive(declared(Guide)["kind"], options={"SKIP_SAVE"}),
        "path": props.BoolProperty(
            name="Path", description="Add a curve in place of a spot", options={"SKIP_SAVE"}
        ),
        "by_hand": props.BoolProperty(
            description="Wait for a click or a stroke on the land", options={"SKIP_SAVE", "HIDDEN"}
        ),
        "stroke": props.CollectionProperty(type=OperatorMousePath, options={"SKIP_SAVE", "HIDDEN"}),
    }

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        if properties.by_hand:
            spot, path = _MAKES[properties.kind]
            return f"Click on the land for {spot}, or drag along it for {path}"
        return str(cls.__doc__)

    def run(self, context: Context) -> None:
        active.view_layer(context).update()
        obj, kind = active.required_terrain(context), self.kind.lower()
        relief, mesh = _relief(obj), guards.mesh_of(obj)
        if self.stroke:
            guide = relief.along(kind, np.array([point.loc[:] for point in self.stroke]))
        else:
            cursor = obj.matrix_world.inverted() @ active.scene(context).cursor.location
            guide = relief.at_cursor(kind, np.array(cursor), self.path)
        guides.check_one(guide, relief.terrain, "the new guide")
        guides.check(mesh, stored.built(mesh))
        guides.resume(mesh)
        added = guide_objects.add(obj, guide, smooth=True)
        try:
            (live.schedule if self.clicked else live.settle)(mesh)
        except ValueNoiseError:
            bpy.data.batch_remove([added, added.data] if added.data else [added])
            live.cancel(mesh)
            raise
        active.select(context, added)

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        for name in ("kind",) if self.stroke else ("kind", "path"):
            layout.prop(self, name)

    def invoke(self, context: Context, event: Event) -> Outcome:
        if not (self.by_hand and active.viewport(context)):
            return self.execute(context)
        obj = active.required_terrain(context)
        try:
            self._stroke = Stroke(context, obj, _relief(obj))
        except ValueNoiseError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        guards.present(context.window_manager).modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        if event.type in _NAVIGATION:
            return {"PASS_THROUGH"}
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        pressed = (event.type, event.value) == ("LEFTMOUSE", "PRESS")
        if pressed or (self._stroke.points and event.type == "MOUSEMOVE"):
            self._stroke.extend(Vector((event.mouse_x, event.mouse_y)))
        elif self._stroke.points and event.type == "LEFTMOUSE":
            self.cancel(context)
            for point in self._stroke.points:
                self.stroke.add().loc = point[:2]
            return self.execute(context)
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        self._stroke.close()


class VALUENOISE_OT_select_guide(OnTerrain):
    """Select this guide"""

    bl_idname = "valuenoise.select_guide"
    bl_label = "Select Guide"
    bl_options = {"UNDO", "INTERNAL"}
    arguments = {"index": props.IntProperty(options={"SKIP_SAVE"})}

    def run(self, context: Context) -> None:
        found = guides.objects(active.required(context, "terrain"))
        if not 0 <= self.index < len(found):
            raise refusal("index", self.index, f"the terrain has {len(found)} guides")
        active.select(context, found[self.index])
