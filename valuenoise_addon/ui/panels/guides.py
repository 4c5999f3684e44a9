"""The Guides sub-panel."""

from bpy.types import Context, Object, UILayout

from ...blender.terrain import guide_objects, guides
from .. import active, draw
from .base import TerrainPanel

_ICONS = {
    "MOUNTAIN": "SHARPCURVE",
    "VALLEY": "IPO_EASE_IN_OUT",
    "LAKE": "MATFLUID",
    "VOLCANO": "MESH_CONE",
    "PLATEAU": "IPO_CONSTANT",
    "CANYON": "INVERSESQUARECURVE",
    "DUNES": "FORCE_WIND",
    "FLAT": "NOCURVE",
    "TRAIL": "TRACKING",
}

_ROWS = (
    ("MOUNTAIN", "VALLEY"),
    ("PLATEAU", "CANYON"),
    ("VOLCANO", "DUNES"),
    ("LAKE",),
    ("FLAT", "TRAIL"),
)
"""Forms that rise stand beside those that are cut, and the things that people make come last."""


class VALUENOISE_PT_guides(TerrainPanel):
    bl_label = "Guides"
    bl_order = 10

    def fill(self, layout: UILayout, context: Context) -> None:
        buttons = layout.column(align=True)
        for kinds in _ROWS:
            row = buttons.row(align=True)
            for kind in kinds:
                draw.button(row, "add_guide", kind.title(), _ICONS[kind], kind=kind, by_hand=True)
        chosen, found = active.obj(context), guides.objects(active.required(context, "terrain"))
        if not found:
            draw.paragraph(layout, context, "Choose one, then click or drag on the land.")
        rows = layout.column(align=True)
        for index, guide in enumerate(found):
            row = rows.row(align=True)
            row.active = guide_objects.is_shown(guide)
            icon = "RADIOBUT_ON" if guide == chosen else "RADIOBUT_OFF"
            draw.button(row, "select_guide", guide.name, icon, index=index)
            row.prop(guide, "hide_viewport", text="")
        if chosen and chosen.parent == active.terrain(context) and guide_objects.can_guide(chosen):
            _settings(draw.form(layout), chosen)


def _settings(layout: UILayout, guide: Object) -> None:
    """Choosing a kind also makes a guide of any empty or curve that is the terrain's child."""
    settings = guide_objects.settings(guide)
    layout.prop(settings, "kind")
    if guide_objects.is_guide(guide):
        layout.prop(settings, "radius")
        if settings.kind != "TRAIL":
            layout.prop(guide, "location", index=2, text="Height")
        if settings.kind == "FLAT":
            layout.prop(settings, "bank")
        layout.prop(settings, "order")
