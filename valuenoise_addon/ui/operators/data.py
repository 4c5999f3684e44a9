"""The small buttons beside the settings of a terrain, an image or a material."""

import random
from itertools import pairwise

from bpy import props
from bpy.types import Context, Event

from ...blender import guards, migrations, parts, rebuild, stored
from ...blender.terrain import edits
from ...core.noise.lattice import EXACT
from ...core.settings.kinds import Ramp, Whole
from .. import active, jobs, live
from .base import KIND, Operator, Outcome


class OnData(Operator):
    """Changes the active data's settings, and rebuilds it."""

    bl_options = {"UNDO", "INTERNAL"}
    object_mode = False

    def change(self, settings: stored.Properties) -> None:
        """Change the properties."""

    def run(self, context: Context) -> None:
        data = active.required(context, getattr(self, "kind", "image").lower())
        guards.check_editable(data)
        with stored.quietly():
            self.change(data.valuenoise)
        build = live.schedule if self.clicked else live.settle
        build(data, getattr(self, "discard_edits", False))


class VALUENOISE_OT_new_seed(OnData):
    """Draw a new seed"""

    bl_idname = "valuenoise.new_seed"
    bl_label = "New Seed"
    arguments = {"kind": KIND}

    def change(self, settings: stored.Properties) -> None:
        owner = getattr(settings, "noise", settings)
        owner.seed = (owner.seed + random.randrange(1, EXACT)) % EXACT


class VALUENOISE_OT_rebuild(OnData):
    """Build again from the settings"""

    bl_idname = "valuenoise.rebuild"
    bl_label = "Rebuild"
    arguments = {
        "kind": KIND,
        "discard_edits": props.BoolProperty(name="Discard Edits", options={"SKIP_SAVE"}),
    }

    def change(self, settings: stored.Properties) -> None:
        rebuild.with_guides(guards.present(settings.id_data))


class VALUENOISE_OT_revert(Operator):
    """Keep the data as it is, and take the settings back to match it"""

    bl_idname = "valuenoise.revert"
    bl_label = "Keep As It Is"
    bl_options = {"UNDO", "INTERNAL"}
    object_mode = False
    arguments = {"kind": KIND}

    def run(self, context: Context) -> None:
        live.cancel(active.required(context, self.kind.lower()))


class VALUENOISE_OT_dismiss(Operator):
    """Hide this notice"""

    bl_idname = "valuenoise.dismiss"
    bl_label = "Dismiss"
    bl_options = {"INTERNAL"}
    object_mode = False
    arguments = {"kind": KIND, "notice": props.StringProperty(options={"SKIP_SAVE"})}

    def run(self, context: Context) -> None:
        for owner in active.owners(context, active.required(context, self.kind.lower())):
            guards.check_editable(owner)
            parts.say(owner, self.notice, "")


class VALUENOISE_OT_update(Operator):
    """Give this file today's land, water, sky and plants. Your values, keys and edits are kept"""

    bl_idname = "valuenoise.update"
    bl_label = "Update"

    def run(self, context: Context) -> None:
        live.finish_all()
        meshes = rebuild.terrains()
        for mesh in meshes:
            edits.check_mode(mesh)
            rebuild.take_stock(mesh)
        terrains = [obj for mesh in meshes for obj in parts.users(mesh) if guards.is_editable(obj)]
        if edited := migrations.update(active.scene(context), terrains):
            self.report({"WARNING"}, f"You have edited these, so they stay: {', '.join(edited)}")
        for mesh in meshes:
            live.refresh(mesh, now=not self.clicked)


class VALUENOISE_OT_edit_ramp(OnData):
    """Add a colour in the ramp's widest gap, or remove this one"""

    bl_idname = "valuenoise.edit_ramp"
    bl_label = "Edit Ramp"
    arguments = {"remove": props.IntProperty(default=-1, options={"SKIP_SAVE"})}

    def change(self, settings: stored.Properties) -> None:
        stops = sorted((stop.position, tuple(stop.color)) for stop in settings.ramp)
        Whole(-1, len(stops) - 1).check("remove", self.remove)
        count = len(stops) + (1 if self.remove < 0 else -1)
        Whole(2, Ramp().most).check("the new number of colours", count)
        if self.remove >= 0:
            settings.ramp.remove(self.remove)
            return
        low, high = max(pairwise(stops), key=lambda gap: gap[1][0] - gap[0][0])
        added = settings.ramp.add()
        added.position = (low[0] + high[0]) / 2
        added.color = [(a + b) / 2 for a, b in zip(low[1], high[1], strict=True)]


class VALUENOISE_OT_listen(Operator):
    """Stop builds and exports on Esc, and finish builds before a render"""

    bl_idname = "valuenoise.listen"
    bl_label = "Listen for Esc"
    bl_options = {"INTERNAL"}
    object_mode = False

    def run(self, context: Context) -> None:
        jobs.cancel_all()

    def invoke(self, context: Context, event: Event) -> Outcome:
        guards.present(context.window_manager).modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        if not jobs.under_way():
            return {"FINISHED", "PASS_THROUGH"}
        if (event.type, event.value) == ("F12", "PRESS"):
            live.finish_all()
        elif (event.type, event.value) == ("ESC", "PRESS") and jobs.can_be_stopped():
            return self.execute(context)
        return {"PASS_THROUGH"}
