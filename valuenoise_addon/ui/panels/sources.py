"""The Source panel: Erode, Import Heightmap, and what a terrain was made from."""

from bpy.types import Context, UILayout

from ...blender import heights, stored
from ...blender.terrain import originals
from ...core import Heightmap
from ...core.terrain.metres import SMALLEST_REAL
from .. import active, draw
from ..operators.erode import target
from .base import TerrainPanel


def buttons(layout: UILayout, context: Context) -> None:
    """The Erode Mesh, Import and Paint Protection buttons, below Add Terrain."""
    obj, row = target(context), layout.row(align=True)
    fresh = obj and not stored.state(obj.data) and not originals.result_of(obj)
    style = {"preset": active.sidebar(context).terrain} if fresh else {}
    draw.button(row, "erode", icon="MOD_DISPLACE", **style)
    draw.button(row, "import_heightmap", "Import", "IMPORT")
    if obj and (
        not stored.state(obj.data) or originals.original_of(obj) or originals.result_of(obj)
    ):
        draw.button(row, "paint_protection", "", "WPAINT_HLT")


class VALUENOISE_PT_source(TerrainPanel):
    bl_label = "Source"
    bl_order = 5
    bl_options = set()

    @classmethod
    def poll(cls, context: Context) -> bool:
        mesh = active.data(context, "terrain")
        return bool(mesh and heights.checksum(mesh))

    def fill(self, layout: UILayout, context: Context) -> None:
        land = active.required_terrain(context)
        heightmap = heights.load(active.required(context, "terrain"))
        if original := originals.original_of(land):
            draw.paragraph(layout, context, f"Eroded from {original.name}.")
            draw.button(layout, "edit_original", icon="SCULPTMODE_HLT")
        elif heightmap:
            _measures(layout, heightmap)
            for remark in heightmap.remarks:
                draw.paragraph(layout, context, remark)
            settings = stored.properties(active.required(context, "terrain"))
            if heightmap.spacing and settings.size < SMALLEST_REAL:
                draw.paragraph(layout, context, "Under 1 km, scenery takes it for a scale model.")
            draw.form(layout).prop(settings, "surveyed_water")
        draw.button(layout, "save_heightmap", icon="FILE_TICK")


def _measures(layout: UILayout, heightmap: Heightmap) -> None:
    """A table of what was understood of the files."""
    (columns, rows), spacing, unit = heightmap.samples, heightmap.spacing, heightmap.provenance.unit
    lines = {"Samples": f"{columns} × {rows}", "Size": "Not stated"}
    if spacing:
        lines["Size"] = _lengths((columns - 1) * spacing[0], (rows - 1) * spacing[1])
        lines["Cell"] = _lengths(*spacing)
    if unit or not heightmap.metres:
        lines["Unit"] = unit[:1].upper() + unit[1:] or "Not stated"
    for name, height in zip(("Lowest", "Highest"), heightmap.limits, strict=True):
        lines[name] = f"{height:.5g}" + " m" * heightmap.metres
    column = layout.column(align=True)
    for name, value in lines.items():
        row = column.split(factor=0.35)
        label = row.row()
        label.alignment = "RIGHT"
        label.label(text=name)
        row.label(text=value, translate=False)


def _lengths(x: float, y: float) -> str:
    metres, unit = (1000, "km") if max(x, y) >= 1000 else (1, "m")
    return f"{x / metres:.4g} × {y / metres:.4g} {unit}"
