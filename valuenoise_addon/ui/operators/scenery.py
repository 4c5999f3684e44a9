"""Adding scenery, moving its camera, painting its forest, and taking it away."""

import bpy
from bpy.types import Context, Object

from ...blender import stored
from ...blender.scenery import dressing
from ...blender.scenery.camera import CAMERA
from ...blender.scenery.forest import FOREST, density_group
from ...core.errors import ValueNoiseError
from ...core.scenery.settings import SceneryParts
from ...core.steps import Steps
from .. import active, jobs, live
from ..properties import flat
from .base import OnTerrain


class _InSteps(OnTerrain):
    """Does slow work on the active terrain, with progress if a person is waiting."""

    def work(self, obj: Object, steps: Steps[None]) -> None:
        steps = _undoable(steps, self.bl_label) if self.clicked else steps
        jobs.start(obj.session_uid, jobs.Job(self.bl_label, steps), now=not self.clicked)


def _undoable(steps: Steps[None], label: str) -> Steps[None]:
    """The operator is over long before its work, which so needs an undo step of its own."""
    try:
        yield from steps
    except ReferenceError:
        return  # the user has deleted the terrain
    bpy.ops.ed.undo_push(message=label)


def _then_look(steps: Steps[None], viewport: bpy.types.SpaceView3D | None) -> Steps[None]:
    """Look through the camera at the end, if that viewport is still open."""
    address = viewport and viewport.as_pointer()
    yield from steps
    for space in (area.spaces.active for screen in bpy.data.screens for area in screen.areas):
        if space and space.as_pointer() == address and (view := getattr(space, "region_3d", None)):
            view.view_perspective = "CAMERA"


class VALUENOISE_OT_add_scenery(_InSteps):
    """Give the active terrain a sky, a camera, surroundings and a forest"""

    bl_idname = "valuenoise.add_scenery"
    bl_label = "Add Scenery"
    arguments = flat(SceneryParts())

    def run(self, context: Context) -> None:
        live.finish_all()
        obj, wanted = active.required_terrain(context), stored.read(SceneryParts, self)
        viewport = active.viewport(context) if self.clicked and wanted.camera else None
        self.work(obj, _then_look(dressing.add(obj, active.scene(context), wanted), viewport))


class VALUENOISE_OT_next_viewpoint(_InSteps):
    """Move the scenery's camera to another good view of the land"""

    bl_idname = "valuenoise.next_viewpoint"
    bl_label = "Next Viewpoint"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.terrain(context)
        return "" if obj and CAMERA.of(obj) else "Select a terrain that has a scenery camera"

    def run(self, context: Context) -> None:
        live.finish_all()
        obj = active.required_terrain(context)
        self.work(obj, dressing.next_viewpoint(obj, "vista"))


class VALUENOISE_OT_remove_scenery(OnTerrain):
    """Take the active terrain's scenery away, and switch back to the former world and camera"""

    bl_idname = "valuenoise.remove_scenery"
    bl_label = "Remove Scenery"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.terrain(context)
        return "" if obj and dressing.has_scenery(obj) else "Select a terrain that has scenery"

    def run(self, context: Context) -> None:
        obj, was_active = active.required_terrain(context), active.obj(context)
        jobs.drop(obj.session_uid)
        if was_active != obj:  # it may be one of the parts
            active.select(context, obj)
        dressing.remove(obj)


class VALUENOISE_OT_paint_forest(OnTerrain):
    """Paint the forest's density: a weight of 0 clears it, 0.5 leaves it, and 1 plants trees"""

    bl_idname = "valuenoise.paint_forest"
    bl_label = "Paint Forest"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.terrain(context)
        return "" if obj and FOREST.of(obj) else "Select a terrain that has a forest"

    def run(self, context: Context) -> None:
        obj = active.required_terrain(context)
        if not obj.visible_get():
            raise ValueNoiseError(f"{obj.name} is hidden; show it first")
        obj.vertex_groups.active_index = density_group(obj).index
        active.select(context, obj)
        if self.clicked:
            bpy.ops.object.mode_set(mode="WEIGHT_PAINT")
