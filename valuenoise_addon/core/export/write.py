"""Writes an export: its tiles, each whole or not at all, and the import numbers."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from ..errors import ValueNoiseError, readable
from ..files.atomic import AtomicFiles
from ..steps import Steps, finish, part
from ..terrain import Terrain
from .ground import ExportedGround, prepare
from .job import PLANTING_SHARE, ExportJob, make_job
from .layout import Tile
from .level import write_shared
from .neighbours import check_spares_inputs, save_notes
from .plan import ExportPlan, make_plan
from .report import Report, report_of
from .settings import Export

Save = Callable[[Tile], contextlib.AbstractContextManager[Sequence[BinaryIO]]]
"""Opens a tile's files, and saves them together if its block raises no error."""
Runner = Callable[[ExportJob, Sequence[Tile], Save], Steps[None]]
"""Makes some tiles and saves them."""

WORLD_SHARE = 0.4
"""About how much of the time goes into eroding the world, for the progress bar."""
MESHES_SHARE = 0.5
"""The same for the meshes, of the time that is left once the heights are measured."""


def tile_failure(tile: Tile, error: BaseException) -> ValueNoiseError:
    """Name the tile that an error belongs to."""
    cause = readable(error) if isinstance(error, MemoryError) else str(error)
    return ValueNoiseError(f"tile {tile[0]} {tile[1]} failed: {cause or type(error).__name__}")


def in_sequence(job: ExportJob, tiles: Sequence[Tile], save: Save) -> Steps[None]:
    """Make the tiles here, one after another."""
    for index, tile in enumerate(tiles):
        with save(tile) as streams:
            yield from part(job.stream(tile, streams), index / len(tiles), (index + 1) / len(tiles))


@contextlib.contextmanager
def _saving(plan: ExportPlan, tile: Tile) -> Iterator[Sequence[BinaryIO]]:
    try:
        with AtomicFiles() as files:
            yield [files.open(path) for path in plan.paths(tile)]
    except (ValueNoiseError, MemoryError) as error:
        raise tile_failure(tile, error) from None


def write(
    plan: ExportPlan,
    source: Terrain | ExportedGround,
    tile: Tile | None = None,
    run: Runner = in_sequence,
) -> Steps[Report]:
    """Write every tile, or only one. Gives the report, with any "warnings" added."""
    tiles = plan.tiles if tile is None else [plan.check_tile(tile)]
    plan.check_planted_area(len(tiles))
    check_spares_inputs(plan)
    with AtomicFiles() as files:
        notes = files.open(plan.notes)  # first, so that a bad folder is refused before the wait
        begun = WORLD_SHARE if isinstance(source, Terrain) and source.erosion.amount else 0
        if isinstance(source, Terrain):
            source = yield from part(prepare(source, plan.contents.layout.resolution), 0, begun)
        lone = len(plan.tiles) == 1
        share = 1 - PLANTING_SHARE * plan.contents.export.plants
        measured = begun + (1 - begun) / 2 * share * lone
        job = yield from part(make_job(plan.contents, source, plan.forest), begun, measured)
        report = save_notes(plan, report_of(plan, job), files, notes)
        meshed = measured + (1 - measured) * MESHES_SHARE * plan.contents.export.meshes
        yield from part(write_shared(plan, job, files), measured, meshed)
        if lone:  # its height range depends on its data, so it is saved together with the notes
            steps = job.stream(tiles[0], [files.open(path) for path in plan.paths(tiles[0])])
        else:
            steps = run(job, tiles, partial(_saving, plan))
        yield from part(steps, meshed, 1)
    warnings = plan.warnings(job.span)
    return report | {"warnings": warnings} if warnings else report


def export_terrain(terrain: Terrain, path: str | Path, **options: Any) -> Report:
    """Write a terrain's heights and maps. `options` are settings of `Export`. Gives the report."""
    return finish(write(make_plan(terrain, Path(path), Export().replace(**options)), terrain))
