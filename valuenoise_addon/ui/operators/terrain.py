"""Adding terrains, and their presets."""

from bpy import props
from bpy.types import Context, Event, Object

from ...blender import guards, rebuild, stored
from ...blender.terrain import erode, following, preview
from ...blender.terrain import mesh as terrain
from ...core import Noise, Terrain
from ...core.settings.kinds import Choice
from ...core.steps import finish
from ...core.terrain.description import check_mesh_size
from .. import active, draw, live, presets, view
from ..properties import chosen
from .base import OnTerrain, Operator, Outcome

_PRESET = props.EnumProperty(name="Preset", items=presets.terrain_items, options={"SKIP_SAVE"})
_QUICK_RESOLUTION = 513
"""Up to this resolution, and without gullies, a build is over before a progress bar would help."""


def add(
    context: Context, settings: Terrain, name: str, clicked: bool, frame: bool = True
) -> Object:
    """Add a terrain at the 3D cursor. After a click, a slow one is previewed and then queued."""
    check_mesh_size(settings)
    collection = guards.present(context.collection)
    guards.check_editable(collection)
    first = (
        settings.replace(resolution=min(settings.resolution, _QUICK_RESOLUTION))
        if clicked
        else settings
    )
    slow = clicked and first.erosion.gullies
    built = preview.coarse_build(first) if slow else finish(terrain.build(first))
    obj = terrain.add_built(built, collection, name)
    active.place(context, obj)
    if slow or first != settings:
        stored.write(settings, stored.properties(guards.mesh_of(obj)))
        live.schedule(guards.mesh_of(obj), previewed=True)
    if clicked and (viewport := active.viewport(context)):
        view.frame(viewport, obj, settings) if frame else view.clip(viewport, settings.size)
        if settings.surface.vertex_colors:
            view.show_colors(viewport, True)
    return obj


class VALUENOISE_OT_add_terrain(Operator):
    """Add a terrain at the 3D cursor"""

    bl_idname = "valuenoise.add_terrain"
    bl_label = "Add Terrain"
    arguments = {
        "preset": _PRESET,
        **chosen(Noise, "seed"),
        **chosen(Terrain, "resolution"),
        "show_colors": props.BoolProperty(
            name="Show Colors",
            description="Set this viewport's Solid view to show colour attributes",
            default=True,
        ),
    }

    def run(self, context: Context) -> None:
        name, settings = presets.terrain(self.preset)
        settings = settings.replace(**self.given("seed", "resolution"))
        add(context, settings, name, self.clicked)
        if self.clicked and not self.show_colors and (viewport := active.viewport(context)):
            view.show_colors(viewport, False)

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        for name in self.arguments:
            layout.prop(self, name)


class VALUENOISE_OT_apply_preset(OnTerrain):
    """Give the active terrain the chosen preset, and keep its seed, size and resolution"""

    bl_idname = "valuenoise.apply_preset"
    bl_label = "Apply Preset"
    arguments = {"preset": _PRESET}

    def run(self, context: Context) -> None:
        mesh = active.required(context, "terrain")
        guards.check_editable(mesh)
        old, (_, new) = stored.built(mesh), presets.terrain(self.preset)
        kept = {"seed": old.noise.seed, "size": old.size, "resolution": old.resolution}
        scaled = new.replace(height=new.height * old.size / new.size, **kept)
        stored.write(erode.restyled(old, new) if old.heightmap else scaled, mesh.valuenoise)
        (live.schedule if self.clicked else live.settle)(mesh)


class VALUENOISE_OT_renew_part(OnTerrain):
    """Give the terrain a fresh one. One that you have worked on stays in the file as yours"""

    bl_idname = "valuenoise.renew_part"
    bl_label = "Renew Part"
    bl_options = {"UNDO", "INTERNAL"}
    arguments = {"part": props.StringProperty(default="water", options={"SKIP_SAVE"})}

    def run(self, context: Context) -> None:
        obj, mesh = active.required_terrain(context), active.required(context, "terrain")
        guards.check_editable(obj)
        guards.check_editable(mesh)
        rebuild.take_stock(mesh)
        kind = following.KINDS[Choice(tuple(following.KINDS)).check("part", self.part)]
        finish(following.renew(obj, [kind]))


class VALUENOISE_OT_save_preset(OnTerrain):
    """Save the active terrain's settings as a preset of your own"""

    bl_idname = "valuenoise.save_preset"
    bl_label = "Save Preset"
    bl_options = {"REGISTER"}
    object_mode = False
    arguments = {
        "preset_name": props.StringProperty(
            name="Name", description="Name the preset", default="My Terrain"
        ),
        "overwrite": props.BoolProperty(
            name="Overwrite", description="Replace a preset of the same name", options={"SKIP_SAVE"}
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        return guards.present(context.window_manager).invoke_props_dialog(self)

    def run(self, context: Context) -> None:
        settings = stored.wanted(Terrain, active.required(context, "terrain"))
        active.sidebar(context).terrain = presets.save(
            self.preset_name, settings.replace(heightmap=None, guides=()), self.overwrite
        )


class VALUENOISE_OT_remove_preset(Operator):
    """Delete this preset of your own"""

    bl_idname = "valuenoise.remove_preset"
    bl_label = "Remove Preset"
    bl_options = {"INTERNAL"}
    object_mode = False
    arguments = {"preset": _PRESET}

    def invoke(self, context: Context, event: Event) -> Outcome:
        return guards.present(context.window_manager).invoke_confirm(self, event)

    def run(self, context: Context) -> None:
        presets.remove(self.preset)
        active.sidebar(context).terrain = presets.FIRST
