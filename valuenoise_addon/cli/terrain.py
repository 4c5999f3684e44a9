"""The command that writes terrains."""

import contextlib
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..core import Terrain
from ..core.errors import ValueNoiseError, refusal
from ..core.export import Export
from ..core.export.plan import make_plan, planted_area
from ..core.export.report import summary
from ..core.export.write import Runner, in_sequence, write
from ..core.settings import declared
from ..core.settings.kinds import Whole
from ..core.surveys.supplying import supplied
from . import scenes
from .cluster import cluster_pool
from .flags import given, pair
from .resume import TileLog
from .shared import base_settings, print_remarks, with_progress, write_outputs
from .workers import LARGEST_HELD_AREA, in_parallel, local_pool


def terrain(options: Namespace) -> None:
    """Write a terrain's heightmap and maps, or a world in tiles"""
    changes = given(options)
    export_flags = {
        name: changes.pop(name) for name in {*changes} & {*declared(Export)} - {"resolution"}
    }
    if options.tiles is not None:
        export_flags["tiles_x"], export_flags["tiles_y"] = pair("tiles", options.tiles)
    if options.region is not None:
        export_flags["region"] = options.region
    settings = _settings(options, changes)
    export = Export(resolution=changes.get("resolution", 0), **export_flags)

    def make(path: Path) -> None:
        if path.suffix.lower() not in scenes.SUFFIXES:
            _export(options, settings, path, export)
        elif export_flags or options.tile:
            reason = (
                "the flags for engines, maps, meshes, regions and tiles need a heightmap format"
            )
            raise refusal("the output", str(path), reason)
        else:
            scenes.save_scene(settings, path)
            print(f"Wrote {path}")

    write_outputs(options, settings, "terrain", make)


def _settings(options: Namespace, changes: dict[str, object]) -> Terrain:
    """The preset, the recipe or the heightmap to start from, as the flags change it."""
    base, shape = base_settings(options, Terrain, Terrain.preset), options.heightmap_shape
    reading = {
        "region": options.heightmap_region,
        "encoding": options.heightmap_encoding,
        "shape": shape and pair("the heightmap's shape", shape),
        "units": options.units,
        "region_metres": options.heightmap_region_metres,
        "max_samples": options.heightmap_max_samples,
        "no_data": options.heightmap_no_data,
    }
    reading = {name: value for name, value in reading.items() if value is not None}
    if options.heightmap is None:
        if reading:
            flag = f"heightmap-{min(reading)}".replace("_", "-").replace("heightmap-units", "units")
            raise ValueNoiseError(f"--{flag} needs a file; give --heightmap too")
        return base.replace(**changes)
    heightmap = supplied(base.heightmap, options.heightmap, **reading)
    print_remarks("note", heightmap.remarks)
    if options.recipe:
        return base.replace(heightmap=heightmap, **changes)
    return Terrain.from_heightmap(heightmap, options.preset, **changes)


def _export(options: Namespace, settings: Terrain, path: Path, export: Export) -> None:
    plan = make_plan(settings, path, export, filter(None, [options.save_recipe]))
    tiles = [plan.check_tile(options.tile)] if options.tile else plan.tiles
    log = TileLog(plan)
    with _runner(options.jobs, options.scheduler) as run:
        if run is not in_sequence and planted_area(plan.contents, settings) > LARGEST_HELD_AREA:
            note = f"tiles with over {LARGEST_HELD_AREA} km² of plants are made one at a time, here"
            print_remarks("note", [f"{note}; use more tiles to share the work"])
            run = in_sequence
        # Runs of single tiles may go on side by side, so they keep no record.
        resumed = run if options.tile else partial(log.resume, run)
        report = with_progress(write(plan, settings, options.tile, resumed))
    written = [file for tile in tiles for file in plan.paths(tile)] + plan.shared
    more = f" and {len(written) - 1} more beside it" * (len(written) > 1)
    if log.kept:
        print(f"Kept {log.kept} of {len(tiles)} tiles from an earlier run.")
    print(f"Wrote {written[0]}{more}. These numbers are in {plan.notes.name} too:")
    print("\n".join(f"  {line}" for line in summary(report)))
    print_remarks("warning", report.get("warnings", ()))


@contextlib.contextmanager
def _runner(jobs: int | None, scheduler: str | None) -> Iterator[Runner]:
    """The way to make tiles that the flags ask for."""
    if scheduler is not None:
        if jobs is not None:
            raise ValueNoiseError("--jobs and --scheduler both say where to work; leave one out")
        with cluster_pool(scheduler) as pool:
            yield partial(in_parallel, pool)
    elif jobs is None or Whole(1, 1024).check("jobs", jobs) == 1:
        yield in_sequence
    else:
        with local_pool(jobs) as pool:
            yield partial(in_parallel, pool)
