"""Erode, and the way back to the original."""

import contextlib
from collections.abc import Iterator
from typing import Any

import bpy
from bpy import props
from bpy.types import Context, Object

from ...blender import guards, stored
from ...blender.guards import mesh_of, present
from ...blender.terrain import edits, erode, following, originals
from ...core import Noise, Terrain
from ...core.errors import ValueNoiseError
from ...core.settings import declared
from ...core.terrain.settings import Erosion
from .. import active, draw, jobs, live, presets
from ..properties import chosen, derive
from .base import Operator
from .terrain import add

_OWN = ("OWN", "Its Own", "Keep a terrain's style, and give any other mesh Alpine's", "NONE", 999)
_styles: list[Any] = []
"""Holds the items, because Blender keeps no reference to an enum's strings."""


def _style_items(owner: object, context: Context | None) -> list[Any]:
    _styles[:] = [_OWN, *presets.terrain_items(owner, context)]
    return _styles


def target(context: Context) -> Object | None:
    """The mesh that Erode takes: the active one, or the terrain that it is a part of."""
    obj, land = active.obj(context), active.terrain(context)
    return (
        obj
        if obj and obj.type == "MESH" and not (land and obj in following.objects(land))
        else land
    )


def _original_and_result(obj: Object) -> tuple[Object, Object | None]:
    """The mesh to erode and its last result. An unedited result is redone from its original."""
    mesh, original = mesh_of(obj), originals.original_of(obj)
    if original and not edits.is_edited(mesh, stored.built(mesh)):
        return original, obj
    return obj, originals.result_of(obj)


def _has_refused_change(obj: Object) -> bool:
    kept = stored.state(obj.data)
    return bool(kept and kept.error and guards.is_editable(mesh_of(obj)))


@contextlib.contextmanager
def _in_object_mode(context: Context) -> Iterator[None]:
    """Leave Sculpt Mode and the like, which writes their strokes, and return to it on an error."""
    obj = active.obj(context)
    mode = obj.mode if obj else "OBJECT"
    if mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield
    except (ValueNoiseError, MemoryError):
        if mode != "OBJECT":
            bpy.ops.object.mode_set(mode=mode)
        raise


class VALUENOISE_OT_erode(Operator):
    """Turn the active mesh, as seen from above, into eroded land. The original is kept"""

    bl_idname = "valuenoise.erode"
    bl_label = "Erode Mesh"
    object_mode = False
    arguments = {
        "preset": props.EnumProperty(
            name="Style", items=_style_items, default=_OWN[-1], options={"SKIP_SAVE"}
        ),
        **chosen(Noise, "seed"),
        **chosen(Terrain, "resolution"),
        **chosen(Erosion, "amount"),
        **derive(declared(Erosion)["keep_forms"].with_default(1), options={"SKIP_SAVE"}),
        "protect": props.StringProperty(
            name="Protect",
            description="Keep erosion off the ground in this vertex group",
            options={"SKIP_SAVE"},
        ),
    }

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if target(context) else "Select a mesh"

    def ignored(self, context: Context) -> list[Object]:
        obj = present(target(context))
        used = {obj, originals.original_of(obj), originals.result_of(obj), *following.objects(obj)}
        return [
            each for each in active.selected(context) if each.type == "MESH" and each not in used
        ]

    def run(self, context: Context) -> None:
        with _in_object_mode(context):
            live.finish_all()
            original, earlier = _original_and_result(present(target(context)))
            style = None if self.preset == _OWN[0] else presets.terrain(self.preset)[1]
            options = erode.ErodeOptions(style, **self.given(*erode.NUMBERS, "protect"))
            plan = erode.plan(original, options, earlier)
            if plan.earlier:
                erode.replace_land(plan.earlier, plan.terrain)
            name = f"{original.name} Eroded"
            result = plan.earlier or add(context, plan.terrain, name, self.clicked, frame=False)
        if _has_refused_change(original):  # the new terrain has taken that change over
            live.cancel(mesh_of(original))
        originals.replace_original(result, original, plan.placement)
        active.select(context, result)
        if not jobs.running(mesh_of(result).session_uid):
            # Guides have stayed in place while the land's origin moved.
            (live.changed if plan.terrain.guides else live.refresh)(mesh_of(result))
        self._report_and_remember(plan)

    def _report_and_remember(self, plan: erode.ErodePlan) -> None:
        """Report any remarks, and fill Adjust Last Operation with the values that were used."""
        made = plan.terrain
        self.properties.seed, self.properties.resolution = made.noise.seed, made.resolution
        self.properties.amount = made.erosion.amount
        self.properties.keep_forms = made.erosion.keep_forms
        self.properties.protect = plan.placement.group
        if plan.remarks:
            self.report({"INFO"}, " ".join(plan.remarks))

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        for name in ("preset", *erode.NUMBERS):
            layout.prop(self, name)
        result = active.terrain(context)
        if result and (original := originals.original_of(result)) and original.vertex_groups:
            layout.prop_search(self, "protect", original, "vertex_groups")


class VALUENOISE_OT_edit_original(Operator):
    """Go back to the mesh that this terrain was eroded from, to sculpt on and erode again"""

    bl_idname = "valuenoise.edit_original"
    bl_label = "Edit Original"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        land = active.terrain(context)
        return "" if land and originals.original_of(land) else "Select an eroded terrain"

    def run(self, context: Context) -> None:
        land = active.required_terrain(context)
        original = present(originals.original_of(land))
        if original.name not in active.view_layer(context).objects:
            raise ValueNoiseError(f"{original.name} is not in this view layer; link it here first")
        originals.swap_visibility(land, original)
        active.select(context, original)


class VALUENOISE_OT_paint_protection(Operator):
    """Paint the ground that Erode Mesh is to leave as it is"""

    bl_idname = "valuenoise.paint_protection"
    bl_label = "Paint Protection"
    object_mode = False

    @classmethod
    def obstacle(cls, context: Context) -> str:
        obj = active.obj(context)
        return "" if obj and obj == target(context) and obj.visible_get() else "Select a mesh"

    def run(self, context: Context) -> None:
        obj = present(active.obj(context))
        guards.check_editable(obj)
        guards.check_editable(mesh_of(obj))
        groups = obj.vertex_groups
        groups.active = groups.get(erode.PROTECT) or groups.new(name=erode.PROTECT)
        bpy.ops.object.mode_set(mode="WEIGHT_PAINT")
