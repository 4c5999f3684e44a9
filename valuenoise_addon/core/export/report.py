"""An export's measures, and the numbers to type into the engine."""

from typing import Any

from .engines import ENGINES
from .job import ExportJob
from .plan import ExportPlan
from .settings import WHOLE_LAND

Report = dict[str, Any]

NOTES_FORMAT = 1
"""The version of a report. It only gains keys, and those only where they are needed."""

_WATER_HEIGHTS = {False: "16-bit PNG from Low to High", True: "32-bit EXR in metres"}
"""What that map holds, by whether the heights are floats. Its north row is always first."""


def report_of(plan: ExportPlan, job: ExportJob) -> Report:
    """The measures in metres, and under "import" the numbers to type in."""
    contents, layout, terrain = job.contents, job.contents.layout, job.ground.terrain
    measures = contents.measures(terrain, *job.span)
    (columns, rows), (dx, dy) = measures.samples, measures.spacing
    sea = float(plan.water_source.level(terrain.sea_level)) * contents.export.unit_scale
    rare = {
        "samples": columns != rows and [columns, rows],
        "spacing_y": dx != dy and dy,
        "land": layout.land and [0, 0, *layout.land],
        "region": contents.export.region != WHOLE_LAND and list(contents.export.region),
        "water_height": "water_height" in contents.images and _WATER_HEIGHTS[measures.floats],
        "meshes": [path.name for path in plan.shared if path.suffix == ".glb"],
    }
    return {
        "format": NOTES_FORMAT,
        "engine": contents.export.engine,
        "resolution": max(columns, rows),
        "tiles": list(layout.counts),
        "size": measures.size,
        "spacing": dx,
        "low": measures.low,
        "high": measures.high,
        "water": sea if terrain.sea_level else None,
        "first_row": "south" if contents.south_first else "north",
        **{name: value for name, value in rare.items() if value},
        "import": layout.engine.numbers(measures),
    }


def summary(report: Report) -> list[str]:
    """A report's numbers as lines for people."""
    samples, spacing = report.get("samples", report["resolution"]), report["spacing"]
    numbers = {"Samples": samples, "Low": report["low"], "High": report["high"]}
    spacing = [spacing, report["spacing_y"]] if "spacing_y" in report else spacing
    numbers |= report["import"] or {"Spacing": spacing}
    if report["water"] is not None:  # in the engine's units, to be typed in
        numbers["Sea Height"] = report["water"] * ENGINES[report["engine"]].units
    if "water_height" in report:
        numbers["Water Height Map"] = report["water_height"]
    return [f"{name}: {_shown(value)}" for name, value in numbers.items()]


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return f"{value:.9g}" if isinstance(value, float) else str(value)
