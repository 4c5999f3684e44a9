"""Saving and loading recipes."""

from pathlib import Path
from typing import Any

import bpy
from bpy import props
from bpy.types import Context, Event

from ...blender import rebuild
from ...blender.export import absolute
from ...blender.scenery import dressing
from ...blender.scenery import settings as scenery
from ...blender.terrain import sources
from ...blender.textures import assign, image, material
from ...core import Material, Picture, Terrain, load_recipe, save_recipe
from ...core.errors import ValueNoiseError
from ...core.recipe import KINDS, Recipe
from ...core.scenery.settings import Scenery
from ...core.settings.kinds import Choice
from ...core.steps import finish
from ...core.surveys.recorded import MissingHeightmap
from ...core.surveys.supplying import supplied
from .. import active, live
from ..properties import items
from .base import Operator, Outcome
from .files import ASK_FIRST, browse, browser
from .terrain import add


class VALUENOISE_OT_save_recipe(Operator):
    """Save all these settings as a small file, which the command line takes too"""

    bl_idname = "valuenoise.save_recipe"
    bl_label = "Save Recipe"
    bl_options = {"REGISTER"}
    object_mode = False
    arguments = {
        **browser("*.json"),
        **ASK_FIRST,
        "kind": props.EnumProperty(
            name="Kind", items=items(Choice(tuple(KINDS))), options={"HIDDEN"}
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        data = active.data(context, self.kind.lower().replace("scenery", "terrain"))
        if data and data.id_type == "IMAGE":  # the file browser has no Image Editor to ask
            active.show_image(context, data)
        return browse(self, context, bpy.path.clean_name(data.name if data else "recipe") + ".json")

    def run(self, context: Context) -> None:
        if self.kind == "SCENERY":
            recipe: Recipe = scenery.read(active.required_terrain(context))
        else:
            recipe = rebuild.wanted(active.required(context, self.kind.lower()))
        save_recipe(recipe, absolute(self.filepath))


class VALUENOISE_OT_load_recipe(Operator):
    """Add the terrain, image, material or scenery that a recipe describes"""

    bl_idname = "valuenoise.load_recipe"
    bl_label = "Load Recipe"
    arguments = {
        **browser("*.json"),
        "heightmap": props.StringProperty(
            description="The heightmap file that the recipe asks for",
            options={"HIDDEN", "SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        return browse(self, context)

    def run(self, context: Context) -> None:
        path = absolute(self.filepath)
        recipe = load_recipe(path)
        if isinstance(recipe, Picture):
            active.show_image(context, image.add_image(recipe, path.stem))
        elif isinstance(recipe, Material):
            self._add_material(context, recipe, path.stem)
        elif isinstance(recipe, Scenery):
            live.finish_all()
            obj = active.required_terrain(context)
            finish(dressing.add(obj, active.scene(context), recipe.parts))
            scenery.write(obj, recipe)
        else:
            self._add_terrain(context, sources.with_known_heightmap(recipe), path)

    def _add_terrain(self, context: Context, recipe: Terrain, path: Path) -> None:
        if self.heightmap:
            recipe = recipe.replace(heightmap=supplied(recipe.heightmap, absolute(self.heightmap)))
        if isinstance(recipe.heightmap, MissingHeightmap) and self.clicked:
            self.report({"INFO"}, f"Choose the heightmap that {path.name} was made from")
            operators: Any = bpy.ops
            operators.valuenoise.import_heightmap("INVOKE_DEFAULT", recipe=str(path))
        else:
            add(context, recipe, path.stem, self.clicked)

    def _add_material(self, context: Context, recipe: Material, name: str) -> None:
        made = material.add_material(recipe, name)
        for obj in active.selected(context):
            try:
                assign.check_takes(obj, recipe)
            except ValueNoiseError as error:
                self.report({"WARNING"}, f"Skipped {obj.name}: {error}")
            else:
                assign.assign(obj, made)
        made.use_fake_user = not made.users
