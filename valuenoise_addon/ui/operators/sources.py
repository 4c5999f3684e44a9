"""Heightmap files as the source of a terrain."""

from pathlib import Path

import bpy
from bpy import props
from bpy.types import Context, Event

from ...blender import compat, export, heights
from ...blender.guards import present
from ...blender.terrain import sources
from ...core import Heightmap, Terrain, load_recipe
from ...core.errors import ValueNoiseError
from ...core.files.atomic import AtomicFiles
from ...core.surveys.heightmap import ENCODING
from ...core.surveys.readers import SUFFIXES, decoding
from ...core.surveys.readers.survey import LARGEST_SIDE
from ...core.surveys.recorded import supplied
from ...core.terrain.description import LARGEST_MESH
from .. import active, draw
from ..properties import items
from .base import OnTerrain, Operator, Outcome
from .files import ASK_FIRST, browse, browser
from .terrain import add

_DEFAULT_RESOLUTION = 1025
"""A larger file comes in at this resolution, and keeps all its samples for a higher one."""


class VALUENOISE_OT_import_heightmap(Operator):
    """Add a live terrain from a heightmap or a survey, at its true size"""

    bl_idname = "valuenoise.import_heightmap"
    bl_label = "Import Heightmap"
    arguments = {
        **browser(";".join(f"*{suffix}" for suffix in SUFFIXES)),
        "filepath": props.StringProperty(
            name="File Path", subtype="FILE_PATH", options={"SKIP_SAVE", *compat.PATH_OPTIONS}
        ),
        "resolution": props.IntProperty(
            name="Resolution",
            description="Set the samples along the longer side, or 0 for the file's, up to 1025",
            min=0,
            soft_max=LARGEST_MESH,
            options={"SKIP_SAVE"},
        ),
        "region": props.FloatVectorProperty(
            name="Region",
            description="Keep only this part, in shares of the sides from the south-west corner",
            size=4,
            default=(0, 0, 1, 1),
            soft_min=0,
            soft_max=1,
            step=1,
            precision=3,
            options={"SKIP_SAVE"},
        ),
        "encoding": props.EnumProperty(
            name="Encoding",
            description="Tell how a colour picture holds its heights",
            items=items(ENCODING),
            options={"SKIP_SAVE"},
        ),
        "shape": props.IntVectorProperty(
            name="Raw Shape",
            description="Give the columns and rows of a .r16 or .raw file that is not a square",
            size=2,
            min=0,
            max=LARGEST_SIDE,
            options={"SKIP_SAVE"},
        ),
        "recipe": props.StringProperty(
            description="The recipe that asks for this file", options={"HIDDEN", "SKIP_SAVE"}
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        dropped = self.properties.is_property_set("filepath")
        return self.execute(context) if dropped else browse(self, context, "")

    def run(self, context: Context) -> None:
        path = export.absolute(self.filepath)
        heightmap = Heightmap.read(
            path,
            region=tuple(self.region),
            encoding=self.encoding,
            shape=tuple(self.shape) if any(self.shape) else None,
        )
        terrain = self._from_recipe(heightmap) if self.recipe else _true_to_scale(heightmap)
        terrain = terrain.replace(resolution=self.resolution or terrain.resolution)
        add(context, terrain, path.stem, self.clicked)
        if (used := present(terrain.heightmap)).remarks:
            message = " ".join([f"{path.name}:", *used.remarks])
            self.report({"WARNING"} if used.missing else {"INFO"}, message)

    def _from_recipe(self, heightmap: Heightmap) -> Terrain:
        recipe = load_recipe(export.absolute(self.recipe))
        if not isinstance(recipe, Terrain):
            raise ValueNoiseError("only a terrain's recipe takes a heightmap")
        return recipe.replace(heightmap=supplied(recipe.heightmap, heightmap))

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        if self.recipe:
            draw.paragraph(layout, context, f"Choose the heightmap of {Path(self.recipe).name}.")
        else:
            layout.prop(self, "resolution")
            column = layout.column(align=True)
            for index, side in ((0, "Crop West"), (2, "East"), (1, "South"), (3, "North")):
                column.prop(self, "region", index=index, text=side, slider=True)
        layout.prop(self, "encoding")
        if Path(self.filepath).suffix.lower() in (".r16", ".raw"):
            layout.prop(self, "shape")


def _true_to_scale(heightmap: Heightmap) -> Terrain:
    """A terrain of the survey's real size, with its metres converted to the scene's units."""
    resolution = min(max(heightmap.samples), _DEFAULT_RESOLUTION)
    terrain = Terrain.from_heightmap(heightmap, resolution=resolution)
    scale = export.unit_scale() if heightmap.metres else 1
    return terrain.replace(size=terrain.size / scale, height=terrain.height / scale)


class VALUENOISE_OT_save_heightmap(OnTerrain):
    """Save the heights that this terrain starts from, as the file that its recipe asks for"""

    bl_idname = "valuenoise.save_heightmap"
    bl_label = "Save Source"
    bl_options = {"REGISTER"}
    object_mode = False
    arguments = {**browser("*.npz"), **ASK_FIRST}

    @classmethod
    def obstacle(cls, context: Context) -> str:
        mesh = active.data(context, "terrain")
        return "" if mesh and heights.checksum(mesh) else "Select an imported or eroded terrain"

    def invoke(self, context: Context, event: Event) -> Outcome:
        name = bpy.path.clean_name(active.required_terrain(context).name)
        return browse(self, context, f"{name}.npz")

    def run(self, context: Context) -> None:
        path = export.absolute(self.filepath)
        if path.suffix.lower() != ".npz":
            raise ValueNoiseError(f"the output is {str(path)!r}, but its name must end in .npz")
        heightmap = present(heights.load(active.required(context, "terrain")))
        with AtomicFiles() as files:
            files.open(path).write(heights.packed(heightmap))


class VALUENOISE_FH_heightmap(bpy.types.FileHandler):
    bl_label = "Value Noise Heightmap"
    bl_import_operator = VALUENOISE_OT_import_heightmap.bl_idname
    bl_file_extensions = ";".join(SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context | None) -> bool:
        return bool(context and active.viewport(context))


def register() -> None:
    """Accept dropped heightmap files, and read images where OpenImageIO is missing."""
    decoding.fallback_decoders.append(sources.decode)
    bpy.utils.register_class(VALUENOISE_FH_heightmap)


def unregister() -> None:
    """Undo `register`, and free the cached heightmaps."""
    bpy.utils.unregister_class(VALUENOISE_FH_heightmap)
    decoding.fallback_decoders.remove(sources.decode)
    heights.forget()
