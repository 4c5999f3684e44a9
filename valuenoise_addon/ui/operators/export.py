"""Exporting a terrain for a game engine."""

import textwrap
from pathlib import Path

import bpy
from bpy import props
from bpy.types import Context, Event, UILayout

from ...blender import export, stored
from ...blender.guards import mesh_of, present
from ...core.errors import ValueNoiseError
from ...core.export import Export
from ...core.export.engines import ENGINES
from ...core.export.overview import fitting_sizes, overview
from ...core.export.report import Report, summary
from ...core.export.settings import WHOLE_LAND
from ...core.files.formats import FORMATS
from ...core.settings import declared
from ...core.steps import Steps, finish
from .. import active, draw, jobs, live
from ..properties import flat
from .base import OnTerrain, Operator, Outcome
from .files import ASK_FIRST, EXPORT_JOB, browse, browser, rename

POPUP_LETTERS = 70
"""The length at which a pop-up's lines are wrapped."""


class VALUENOISE_OT_export_terrain(OnTerrain):
    """Write the active terrain's heightmap and maps, as a game engine takes them"""

    bl_idname = "valuenoise.export_terrain"
    bl_label = "Export Terrain"
    bl_options = {"REGISTER"}
    object_mode = False
    arguments = {
        **browser(";".join(f"*{suffix}" for suffix in FORMATS)),
        **ASK_FIRST,
        **flat(Export(), without=["unit_scale"]),  # the scene's Unit Scale is used
        "region": props.FloatVectorProperty(
            name="Region",
            description=declared(Export)["region"].help,
            size=4,
            default=WHOLE_LAND,
            soft_min=0,
            soft_max=1,
            precision=3,
            options={"SKIP_SAVE"},
        ),
        "as_shown": props.BoolProperty(
            name="As Shown",
            description="Export what the viewport shows, with modifiers and transform",
            options={"SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        name = bpy.path.clean_name(active.required_terrain(context).name)
        return browse(self, context, name + ENGINES[self.engine.lower()].suffixes[0])

    def check(self, context: Context) -> bool:
        """Keep the file browser's name in a format that the engine takes."""
        path, suffixes = Path(self.filepath), ENGINES[self.engine.lower()].suffixes
        if not path.name or path.suffix.lower() in suffixes:
            return False
        ending = path.suffix if path.suffix.lower() in FORMATS else ""
        rename(self, self.filepath.removesuffix(ending) + suffixes[0])
        return True

    def run(self, context: Context) -> None:
        if jobs.running(EXPORT_JOB):
            raise ValueNoiseError("an export is running; wait for it, or stop it with Esc")
        live.finish_all()
        obj = active.required_terrain(context)
        steps = export.begin(obj, self.filepath, self._settings(), self.as_shown)
        if self.clicked:
            job = jobs.Job("Exporting", _with_popup(steps), _show_failure, changes_file=False)
            jobs.start(EXPORT_JOB, job)
            return
        report = finish(steps)
        self.report({"INFO"}, "; ".join(_store_summary(report)))
        for warning in report.get("warnings", ()):
            self.report({"WARNING"}, draw.sentence(warning))

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        draw.settings(layout, self, Export, ["engine", "resolution"])
        tiles = layout.column(align=True)
        tiles.prop(self, "tiles_x", text="Tiles X")
        tiles.prop(self, "tiles_y", text="Y")
        layout.prop(self, "as_shown")
        self._draw_overview(layout, context)
        layout.label(text="Maps (Shift-click for several)")
        maps = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        maps.use_property_split = False
        maps.prop(self, "maps")
        layout.prop(self, "plants")
        layout.prop(self, "meshes")
        if region := draw.section(self.layout, "export_region", "Region"):
            column = region.column(align=True)
            for index, edge in enumerate(("West", "South", "East", "North")):
                column.prop(self, "region", index=index, text=edge, slider=True)

    def _draw_overview(self, layout: UILayout, context: Context) -> None:
        """What would be written, or why it can't be."""
        facts, warnings = [], []
        try:
            obj, settings = active.required_terrain(context), self._settings()
            facts += fitting_sizes(stored.built(mesh_of(obj)), settings)
            plan = export.plan_for(obj, self.filepath, settings, self.as_shown)
            facts += overview(plan)
            warnings += [*plan.warnings(), *(() if self.as_shown else export.left_out(obj))]
        except ValueNoiseError as error:
            warnings.append(str(error))
        box = layout.box() if facts else layout
        for fact in facts:
            draw.paragraph(box, context, fact)
        for warning in warnings:
            box = layout.box()
            box.alert = True
            draw.paragraph(box, context, draw.sentence(warning))

    def _settings(self) -> Export:
        # In float32, 0.2 is not the 0.2 that the command line would be given.
        region = [round(edge, 6) for edge in self.region]
        return stored.read(Export, self).replace(region=region)


class VALUENOISE_OT_copy_export_numbers(Operator):
    """Copy from the last export's numbers, to paste into the engine"""

    bl_idname = "valuenoise.copy_export_numbers"
    bl_label = "Copy All"
    bl_options = {"INTERNAL"}
    object_mode = False
    arguments = {
        "label": props.StringProperty(
            description="The one number to copy, or nothing for all", options={"SKIP_SAVE"}
        )
    }

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if active.sidebar(context).exported else "Export a terrain first"

    def run(self, context: Context) -> None:
        everything = active.sidebar(context).exported
        text = last_numbers(context).get(self.label) if self.label else everything
        if text is None:
            raise ValueNoiseError(f"the last export has no number called {self.label!r}")
        present(context.window_manager).clipboard = text
        self.report({"INFO"}, f"Copied {self.label or 'the numbers'}")


def last_numbers(context: Context) -> dict[str, str]:
    """The numbers of the last export, by their labels."""
    lines = active.sidebar(context).exported.splitlines()
    return {label: value for label, _, value in (line.partition(": ") for line in lines)}


def _store_summary(report: Report) -> list[str]:
    active.sidebar(bpy.context).exported = "\n".join(summary(report))
    return summary(report)


def _with_popup(steps: Steps[Report]) -> Steps[None]:
    report = yield from steps
    lines, warnings = _store_summary(report), report.get("warnings", ())
    for warning in warnings:
        lines += textwrap.wrap(draw.sentence(warning), POPUP_LETTERS)
    jobs.tell("Exported. Copy these from the Export panel", lines, "ERROR" if warnings else "INFO")


def _show_failure(error: ValueNoiseError | None) -> None:
    if error:
        jobs.tell("Export failed", textwrap.wrap(draw.sentence(str(error)), POPUP_LETTERS), "ERROR")
