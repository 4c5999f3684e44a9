"""Adding images, materials and nodes."""

from typing import cast

import bpy
from bpy import props
from bpy.types import Context, Event, SpaceNodeEditor

from ...blender import stored
from ...blender.guards import present
from ...blender.nodes.noise import TREES, add_noise_node
from ...blender.textures import assign, fitting, image, material
from ...core import Material, Noise, Picture
from ...core.settings import title
from .. import active, draw, presets
from ..properties import chosen, flat
from .base import OnSelection, Operator, Outcome

_OVER_PRESET = ("form", "seed", "scale", "resolution", "fast")


def _editor(context: Context) -> SpaceNodeEditor:
    return cast(SpaceNodeEditor, context.space_data)


class VALUENOISE_OT_add_image(Operator):
    """Make a packed image of a noise"""

    bl_idname = "valuenoise.add_image"
    bl_label = "New Image"
    object_mode = False
    arguments = flat(Picture(), without=["ramp"])

    def run(self, context: Context) -> None:
        picture = stored.read(Picture, self)
        active.show_image(context, image.add_image(picture, title(picture.noise.pattern)))

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        draw.settings(layout, self, Noise, ["pattern", "seed"])
        draw.settings(layout, self, Picture)
        draw.noise(self.layout, self, "add_image", shown=["pattern", "seed"])


class VALUENOISE_OT_add_material(OnSelection):
    """Give the selected objects a new material. Any that you worked on stay in the file"""

    bl_idname = "valuenoise.add_material"
    bl_label = "Add Material"
    arguments = {
        "preset": props.EnumProperty(
            name="Preset", items=presets.material_items, options={"SKIP_SAVE"}
        ),
        **chosen(Material, *_OVER_PRESET),
        "fit": props.BoolProperty(
            name="Fit to Objects",
            description=(
                "Follow each object's length and true size, make each another cut, "
                "and set water, lava and clouds moving"
            ),
            options={"SKIP_SAVE"},
        ),
    }

    def run(self, context: Context) -> None:
        settings = Material.preset(self.preset, **self.given(*_OVER_PRESET))
        takers = self.each(context, lambda obj: assign.check_takes(obj, settings))
        if self.fit:
            settings = fitting.fitted(settings, takers)
        made = material.add_material(settings, title(self.preset))
        for obj in takers:
            assign.assign(obj, made)

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        for name in ("preset", *_OVER_PRESET, "fit"):
            if name != "resolution" or self.form == "IMAGES":
                layout.prop(self, name)


class VALUENOISE_OT_fit_material(Operator):
    """Find the pieces of each mesh that has this material, after you have joined or changed them"""

    bl_idname = "valuenoise.fit_material"
    bl_label = "Find Pieces"

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return (
            ""
            if active.data(context, "material")
            else "Select an object with a Value Noise material"
        )

    def run(self, context: Context) -> None:
        made = cast(bpy.types.Material, active.data(context, "material"))
        for obj in fitting.users(made):
            fitting.prepare(obj, stored.built(made))


class VALUENOISE_OT_add_noise_node(Operator):
    """Add value noise that gives the same numbers as the add-on's images and terrains"""

    bl_idname = "valuenoise.add_noise_node"
    bl_label = "Add Value Noise"
    object_mode = False
    arguments = chosen(Noise, "pattern", "fast")

    @classmethod
    def obstacle(cls, context: Context) -> str:
        tree = getattr(context.space_data, "edit_tree", None)
        return "" if tree and tree.bl_idname in TREES else "Open a shader or Geometry Nodes tree"

    def invoke(self, context: Context, event: Event) -> Outcome:
        on_canvas = present(context.region).type == "WINDOW"
        if on_canvas:
            _editor(context).cursor_location_from_region(event.mouse_region_x, event.mouse_region_y)
        result = self.execute(context)
        if "FINISHED" in result and on_canvas:
            bpy.ops.node.translate_attach_remove_on_cancel("INVOKE_DEFAULT")
        return result

    def run(self, context: Context) -> None:
        tree = present(_editor(context).edit_tree)
        before = set(tree.nodes)
        tree.nodes.active = add_noise_node(tree, Noise(self.pattern, fast=self.fast))
        for node in tree.nodes:
            node.select = node not in before
            if node.select:
                node.location += _editor(context).cursor_location
