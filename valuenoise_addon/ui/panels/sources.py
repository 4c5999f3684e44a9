"""The Source panel: Erode, Import Heightmap, and what a terrain was made from."""

from bpy.types import Context, UILayout

from ...blender import heights, stored
from ...blender.terrain import originals
from ...core import Heightmap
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
            draw.paragraph(layout, context, _summary(heightmap))
        draw.button(layout, "save_heightmap", icon="FILE_TICK")


def _summary(heightmap: Heightmap) -> str:
    text = "{} by {} samples".format(*heightmap.samples)
    if heightmap.spacing:
        text += ", {:.3g} by {:.3g} m apart".format(*heightmap.spacing)
    if heightmap.metres:
        text += ", from {:.5g} to {:.5g} m high".format(*heightmap.limits)
    return " ".join([text + ".", *heightmap.remarks])
