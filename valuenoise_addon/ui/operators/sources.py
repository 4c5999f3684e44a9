"""Heightmap files as the source of a terrain."""

from pathlib import Path

import bpy
from bpy import props
from bpy.types import Context, Event

from ...blender import compat, export, heights
from ...blender.guards import present
from ...blender.terrain import sources
from ...core import Heightmap, Terrain, load_recipe
from ...core.arrays import FARTHEST
from ...core.errors import ValueNoiseError, refusal
from ...core.files.atomic import AtomicFiles
from ...core.surveys.provenance import ENCODING, UNITS
from ...core.surveys.readers import SUFFIXES, decoding
from ...core.surveys.readers.raster import LARGEST_SIDE
from ...core.surveys.supplying import supplied
from ...core.terrain.climate import as_found
from ...core.terrain.description import LARGEST_MESH
from ...core.terrain.metres import SMALLEST_REAL
from .. import active, draw
from ..properties import items
from .base import OnTerrain, Operator, Outcome
from .files import ASK_FIRST, browse, browser
from .terrain import add

_DEFAULT_RESOLUTION = 1025
"""A larger file comes in at this resolution, and keeps all its samples for a higher one."""
_CROPS = {"region": "Crop", "region_metres": "Crop in Metres"}


class VALUENOISE_OT_import_heightmap(Operator):
    """Add a live terrain from a heightmap or from a survey's tiles, at its true size"""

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
            description="Give the columns and rows of a headerless file that is not a square",
            size=2,
            min=0,
            max=LARGEST_SIDE,
            options={"SKIP_SAVE"},
        ),
        "recipe": props.StringProperty(
            description="The recipe that asks for this file", options={"HIDDEN", "SKIP_SAVE"}
        ),
        "directory": props.StringProperty(
            subtype="DIR_PATH", options={"HIDDEN", "SKIP_SAVE", *compat.PATH_OPTIONS}
        ),
        "files": props.CollectionProperty(
            type=bpy.types.OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"}
        ),
        "units": props.EnumProperty(
            name="Units",
            description="Give the unit of a file that doesn't state it",
            items=items(UNITS),
            options={"SKIP_SAVE"},
        ),
        "region_metres": props.FloatVectorProperty(
            name="Region (m)",
            description="Keep only this part, in metres from the south-west corner. 0 is the edge",
            size=4,
            min=0,
            step=10000,
            precision=0,
            options={"SKIP_SAVE"},
        ),
        "no_data": props.StringProperty(
            name="No Data",
            description="Fill the samples that have these numbers, such as 32767",
            options={"SKIP_SAVE"},
        ),
        "max_samples": props.IntProperty(
            name="Max Samples",
            description="Average a larger survey down to this many samples a side, to save memory",
            default=LARGEST_SIDE,
            min=2,
            max=LARGEST_SIDE,
            options={"SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        return self.execute(context) if self.given("filepath", "files") else browse(self, context)

    def run(self, context: Context) -> None:
        paths = self._paths()
        if self.recipe:
            terrain = self._from_recipe(paths)
        else:
            terrain = _true_to_scale(supplied(None, paths, **self._reading()))
        terrain = terrain.replace(resolution=self.resolution or terrain.resolution)
        add(context, terrain, paths[0].stem, self.clicked)
        if (used := present(terrain.heightmap)).remarks:
            message = " ".join([f"{paths[0].name}:", *used.remarks])
            self.report({"WARNING"} if used.missing else {"INFO"}, message)

    def _paths(self) -> list[Path]:
        """The chosen or dropped files, or else the one that a script names."""
        if not (names := [file.name for file in self.files if file.name]):
            return [export.absolute(self.filepath)]
        if self.directory or not self.filepath:
            return [export.absolute(self.directory or ".") / name for name in names]
        return [export.absolute(self.filepath).parent / name for name in names]

    def _reading(self) -> dict[str, object]:
        """The arguments for `Heightmap.read`."""
        west, south, east, north = self.region_metres
        box = west, south, east or FARTHEST, north or FARTHEST
        try:
            no_data = [float(word) for word in self.no_data.replace(",", " ").split()]
        except ValueError:
            raise refusal("No Data", self.no_data, "it must be numbers, such as 32767") from None
        return {
            "region": tuple(self.region),
            "region_metres": box if any(self.region_metres) else None,
            "encoding": self.encoding,
            "shape": tuple(self.shape) if any(self.shape) else None,
            "units": self.units,
            "no_data": no_data,
            "max_samples": self.max_samples,
        }

    def _from_recipe(self, paths: list[Path]) -> Terrain:
        recipe = load_recipe(export.absolute(self.recipe))
        if not isinstance(recipe, Terrain):
            raise ValueNoiseError("only a terrain's recipe takes a heightmap")
        return recipe.replace(heightmap=supplied(recipe.heightmap, paths, **self._reading()))

    def draw(self, context: Context) -> None:
        layout, suffix = draw.form(self.layout), Path(self.filepath).suffix.lower()
        if self.recipe:
            draw.paragraph(layout, context, f"Choose the heightmap of {Path(self.recipe).name}.")
        else:
            for name in ("resolution", "max_samples", "units", "no_data"):
                layout.prop(self, name)
        layout.prop(self, "encoding")
        if suffix in (".r16", ".r32", ".raw"):
            layout.prop(self, "shape")
        for name, title in () if self.recipe else _CROPS.items():
            header, body = layout.panel(f"valuenoise_{name}", default_closed=name != "region")
            header.label(text=title)
            if body:
                column = body.column(align=True)
                for index, side in ((0, "West"), (2, "East"), (1, "South"), (3, "North")):
                    column.prop(self, name, index=index, text=side, slider=name == "region")


def _true_to_scale(heightmap: Heightmap) -> Terrain:
    """A terrain of the survey's real size, with its metres converted to the scene's units."""
    resolution = min(max(heightmap.samples), _DEFAULT_RESOLUTION)
    terrain = as_found(Terrain.from_heightmap(heightmap, resolution=resolution))
    if heightmap.spacing and 0 < SMALLEST_REAL - terrain.size <= min(*heightmap.spacing, 10):
        # A kilometre's tile is a cell short between its outer samples, but it is no scale model.
        terrain = terrain.replace(size=SMALLEST_REAL)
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


def register() -> None:
    """Read images where OpenImageIO is missing."""
    decoding.fallback_decoders.append(sources.decode)


def unregister() -> None:
    """Undo `register`, and free the cached heightmaps."""
    decoding.fallback_decoders.remove(sources.decode)
    heights.forget()
