"""Adding scenery, moving its camera, painting its forest, and taking it away."""

import functools

import bpy
from bpy import props
from bpy.types import Context, Event, Object, SpaceView3D

from ...blender import stored
from ...blender.guards import present
from ...blender.scenery import dressing
from ...blender.scenery.camera import CAMERA
from ...blender.scenery.forest import FOREST, density_group
from ...core.errors import ValueNoiseError, refusal
from ...core.scenery.settings import SceneryParts
from ...core.settings.kinds import Number
from ...core.steps import Steps
from .. import active, draw, jobs, live, view
from ..properties import flat, view_property
from .base import OnTerrain, Outcome

_VIEW = view_property(options={"SKIP_SAVE"})


class _InSteps(OnTerrain):
    """Does slow work on the active terrain, with progress if a person is waiting."""

    def work(self, obj: Object, steps: Steps[None]) -> None:
        steps = _undoable(steps, self.bl_label) if self.clicked else steps
        lines = [f"{self.bl_label} had not finished; render again"]
        missed = functools.partial(jobs.tell, "The render is out of date", lines, "ERROR")
        job = jobs.Job(self.bl_label, steps, missed_render=missed)
        jobs.start(obj.session_uid, job, now=not self.clicked)


class ForCamera(_InSteps):
    """Also works while a camera or a curve is active, on the terrain that is nearest to hand."""

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if active.nearest_terrain(context) else "Select a Value Noise terrain"


def _undoable(steps: Steps[None], label: str) -> Steps[None]:
    """The operator is over long before its work, which so needs an undo step of its own."""
    try:
        yield from steps
    except ReferenceError:
        return  # the user has deleted the terrain
    bpy.ops.ed.undo_push(message=label)


def then_look(steps: Steps[None], viewport: SpaceView3D | None) -> Steps[None]:
    """Look through the camera at the end, if that viewport is still open."""
    address = viewport and viewport.as_pointer()
    yield from steps
    for space in (area.spaces.active for screen in bpy.data.screens for area in screen.areas):
        if isinstance(space, SpaceView3D) and space.as_pointer() == address:
            view.show_picture(space)
            for obj in active.selected(bpy.context):  # its outline would cross the mountains
                obj.select_set(False)


class VALUENOISE_OT_add_scenery(_InSteps):
    """Give the active terrain a sky, a camera, surroundings and a forest"""

    bl_idname = "valuenoise.add_scenery"
    bl_label = "Add Scenery"
    arguments = {**flat(SceneryParts()), "view": _VIEW}

    def run(self, context: Context) -> None:
        live.finish_all()
        obj, wanted = active.required_terrain(context), stored.read(SceneryParts, self)
        steps = dressing.add(obj, active.scene(context), wanted, self.view.lower())
        viewport = active.viewport(context) if self.clicked and wanted.camera else None
        self.work(obj, then_look(steps, viewport))


class VALUENOISE_OT_next_viewpoint(_InSteps):
    """Move the scenery's camera to another good view of the land"""

    bl_idname = "valuenoise.next_viewpoint"
    bl_label = "Next Viewpoint"
    arguments = {"view": _VIEW}

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.terrain(context)
        return "" if obj and CAMERA.of(obj) else "Select a terrain that has a scenery camera"

    def run(self, context: Context) -> None:
        live.finish_all()
        obj = active.required_terrain(context)
        self.work(obj, dressing.next_viewpoint(obj, self.view.lower()))


class VALUENOISE_OT_use_camera(ForCamera):
    """Dress the land for a camera of your own, and set its clipping"""

    bl_idname = "valuenoise.use_camera"
    bl_label = "Use Camera"
    arguments = {
        "camera": props.StringProperty(
            name="Camera",
            description="Name the camera, or none for the scene's",
            options={"SKIP_SAVE"},
        ),
        "eye_height": props.FloatProperty(
            name="Eye Height (m)",
            description="Stand it so many real metres above the ground. At 0 it stays where it is",
            soft_min=0,
            soft_max=100,
            options={"SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        chosen = (obj for obj in active.selected(context) if obj.type == "CAMERA")
        if not self.camera and (camera := next(chosen, active.scene(context).camera)):
            self.properties.camera = camera.name
        return present(context.window_manager).invoke_props_dialog(self)

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        layout.prop_search(self, "camera", active.scene(context), "objects")
        layout.prop(self, "eye_height")

    def run(self, context: Context) -> None:
        live.finish_all()
        obj, scene = present(active.nearest_terrain(context)), active.scene(context)
        camera = scene.objects.get(self.camera) if self.camera else scene.camera
        if not camera:
            raise refusal("camera", self.camera, "the scene has no such camera; add one")
        steps = dressing.use_camera(
            obj, scene, camera, Number(0, 1e5).check("eye_height", self.eye_height)
        )
        self.work(obj, then_look(steps, active.viewport(context) if self.clicked else None))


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
