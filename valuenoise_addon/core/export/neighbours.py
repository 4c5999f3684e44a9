"""Keeps an export from harming the heightmaps that are already in its folder."""

import contextlib
import json
from typing import BinaryIO

from ..errors import ValueNoiseError, refusal
from ..files.atomic import AtomicFiles, check_no_input
from ..surveys.readers import SUFFIXES
from ..surveys.readers.notes import family, notes_for, notes_path, stems_of
from ..surveys.supplying import supplied
from .plan import ExportPlan
from .report import Report


def check_spares_inputs(plan: ExportPlan) -> None:
    """Refuse to replace an input. The file that a terrain came from is known by its heights."""
    for paths in (plan.shared, *map(plan.paths, plan.tiles)):
        for path in paths:
            check_no_input(path)
    if plan.terrain.heightmap is None or len(plan.tiles) > 1:
        return
    path = plan.paths(plan.tiles[0])[0]
    try:
        supplied(plan.terrain.heightmap, path)
    except ValueNoiseError:
        return
    raise refusal("the output", str(path), "the terrain was imported from that; use another name")


def save_notes(plan: ExportPlan, report: Report, files: AtomicFiles, stream: BinaryIO) -> Report:
    """Write a report to the stream of NAME.import.json, and give it as it was written.

    Other heightmaps of that name would be read by its numbers. So it then names its own files,
    and the others keep their notes under a longer name.
    """
    own = family(plan.paths(plan.tiles[0])[0])
    others = {
        family(path): path
        for path in map(plan.path.with_name, plan.neighbours())
        if path.suffix.lower() in SUFFIXES and plan.path.stem in stems_of(path)
    }
    others.pop(own, None)
    for name, path in others.items():
        with contextlib.suppress(ValueNoiseError):  # damaged notes are not worth keeping
            if (notes := notes_for(path)) and notes.name == plan.notes.name:
                files.open(notes_path(path, name)).write(plan.notes.read_bytes())
    report = report | {"heights": own} if others else report
    if (earlier := notes_path(plan.path, own)).is_file():
        files.open(earlier).write(_text(report))
    stream.write(_text(report))
    stream.flush()
    return report


def _text(report: Report) -> bytes:
    return json.dumps(report, indent=2).encode() + b"\n"
