"""Finds the heightmap that a recipe names in the files that the user gives."""

import contextlib
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..errors import ValueNoiseError
from .archive import is_archive
from .format2 import misreadings
from .heightmap import Heightmap, grid_of, heightmap_of
from .mosaic import Mosaic
from .provenance import ElevationGrid, Files, ReadOptions, checked_files
from .reading import read_window
from .recorded import MissingHeightmap

Wanted = Heightmap | MissingHeightmap


def supplied(wanted: Wanted | None, given: Heightmap | Files, **reading: Any) -> Heightmap:
    """The heightmap that a recipe names, cropped and read as it was.

    `reading` has arguments of `Heightmap.read`. The recipe remembers those that it needs, unless it
    is from format 2, or names no heightmap.
    """
    if not isinstance(given, Heightmap) and (not wanted or is_archive(checked_files(given))):
        given = Heightmap.read(given, **reading)
    if not isinstance(given, Heightmap):
        assert wanted
        told = {f.name: reading[f.name] for f in fields(ReadOptions) if f.name in reading}
        return _from_files(wanted, checked_files(given), ReadOptions.checked(**told))
    if wanted is None or given.checksum == wanted.checksum:
        return given
    with contextlib.suppress(ValueNoiseError):
        if (part := given._part(*wanted.corner, *wanted.samples)).checksum == wanted.checksum:
            return part
    with contextlib.suppress(ValueNoiseError):
        if files := grid_of(given).files:
            return _from_files(wanted, files, given.provenance.options)
    raise _another(wanted)


def _from_files(wanted: Wanted, files: tuple[Path, ...], told: ReadOptions) -> Heightmap:
    options, failure = replace(told, **wanted.provenance.options.given()), _another(wanted)
    try:
        if found := _match(wanted, _readings(wanted, files, options)):
            return found
    except ValueNoiseError as error:
        failure = error
    if len(files) == 1 and (found := _match(wanted, misreadings(files[0], options, wanted))):
        return found
    raise failure


def _readings(
    wanted: Wanted, files: tuple[Path, ...], told: ReadOptions
) -> Iterator[ElevationGrid]:
    mosaic, step = Mosaic.open(files, told, whole=False), wanted.provenance.step
    places = zip(wanted.corner, wanted.samples, strict=True)
    columns, rows = (range(start, start + count * step) for start, count in places)
    if columns.stop <= mosaic.samples[0] and rows.stop <= mosaic.samples[1]:
        yield read_window(mosaic, rows, columns, step)


def _match(wanted: Wanted, grids: Iterator[ElevationGrid]) -> Heightmap | None:
    """The recipe's own spacing counts, since a cell's true size depends on where it is measured."""
    for grid in grids:
        with contextlib.suppress(ValueNoiseError):
            metres = wanted.relief is not None
            found = heightmap_of(replace(grid, spacing=wanted.spacing, metres=metres))
            if found.checksum == wanted.checksum:
                return found
    return None


def _another(wanted: Wanted) -> ValueNoiseError:
    return ValueNoiseError(
        f"the recipe was made from another heightmap (checksum {wanted.checksum}); give that one, "
        'with all its tiles, or set "heightmap" to null in the recipe'
    )
