"""The Export panel, with the last export's numbers to copy."""

from bpy.types import Context, UILayout

from ...blender.scenery.forest import FOREST
from .. import active, draw
from ..operators.export import last_numbers
from ..operators.files import EXPORT_JOB
from .base import TerrainPanel

EXPORTER_OPTIONS = (
    "For the plants in File > Export, turn on Instancing for USD, and Apply Modifiers and "
    "Geometry Nodes Instances for glTF. FBX can't hold them."
)


class VALUENOISE_PT_export(TerrainPanel):
    bl_label = "Export"
    bl_order = 100

    def fill(self, layout: UILayout, context: Context) -> None:
        draw.button(layout, "export_terrain", icon="EXPORT")
        draw.progress(layout, EXPORT_JOB)
        if numbers := last_numbers(context):
            column = layout.column(align=True)
            for label, value in numbers.items():
                row = column.split(factor=0.5, align=True)
                row.label(text=label, translate=False)
                draw.button(row, "copy_export_numbers", value, "COPYDOWN", label=label)
            draw.button(layout, "copy_export_numbers", icon="COPYDOWN")
        draw.recipe_buttons(layout, "terrain")
        if FOREST.of(active.required_terrain(context)):
            draw.paragraph(layout, context, EXPORTER_OPTIONS)
