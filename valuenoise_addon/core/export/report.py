"""An export's measures, and the numbers to type into the engine."""

from typing import Any

from .job import ExportJob
from .settings import WHOLE_LAND

Report = dict[str, Any]

NOTES_FORMAT = 1
"""The version of a report. It only gains keys, and those only where they are needed."""


def report_of(job: ExportJob) -> Report:
    """The measures in metres, and under "import" the numbers to type in."""
    contents, layout, terrain = job.contents, job.contents.layout, job.ground.terrain
    measures = contents.measures(terrain, *job.span)
    (columns, rows), (dx, dy) = measures.samples, measures.spacing
    sea = terrain.sea_level * terrain.height * contents.export.unit_scale
    rare = {
        "samples": columns != rows and [columns, rows],
        "spacing_y": dx != dy and dy,
        "land": layout.land and [0, 0, *layout.land],
        "region": contents.export.region != WHOLE_LAND and list(contents.export.region),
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
    return [f"{name}: {_shown(value)}" for name, value in numbers.items()]


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value))
    return f"{value:.9g}" if isinstance(value, float) else str(value)
