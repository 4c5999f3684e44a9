"""Formats that are little more than rows of numbers: .r16, .r32, .raw and .hgt."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from ..coordinates.system import DEGREES
from .raster import (
    Blocks,
    GridSize,
    Raster,
    check_shape,
    full_scale,
    north_up,
    pieces,
    rows_per_block,
    within,
)

_RAW_TYPES = {1: "u1", 2: "<u2", 4: "<f4"}
_POLAR_TILE = 1801, 3601
"""Far from the equator, an SRTM tile has half as many columns."""
_JUDGED_SAMPLES = 2**16
_CLEARLY_SMOOTHER = 0.25
"""How much less rough the other byte order must be for it to be used."""


def packed_rows(path: Path, start: int, stored: np.dtype[np.generic], shape: GridSize) -> Raster:
    """Rows that follow one another from the byte at `start`."""
    width, height = shape
    check_shape(width, height, math.inf)

    def blocks(rows: range, columns: range) -> Blocks:
        for band in pieces(rows, rows_per_block(width)):
            offset = start + band.start * width * stored.itemsize
            values = np.fromfile(path, stored, len(band) * width, offset=offset)
            yield band.start, columns.start, values.reshape(-1, width)[:, within(columns, 0)]

    return Raster(width, height, blocks, full_scale=full_scale(stored))


def sample_bytes(path: Path) -> int:
    """The usual size of a sample in a file of this name."""
    return 4 if path.suffix.lower() == ".r32" else 2


def open_raw(path: Path, shape: GridSize | None, ours: bool = False) -> Raster:
    """With no header, the shape is the given one, one in the name such as 513x257, or a square."""
    size, usual = path.stat().st_size, sample_bytes(path)
    columns, rows = shape = shape or _named_shape(path.stem, size) or _square(size, usual)
    check_shape(columns, rows, math.inf)
    depth, rest = divmod(size, columns * rows)
    if rest or depth not in _RAW_TYPES or depth < usual == 4:
        raise ValueNoiseError(
            f"it has {size} bytes, but {columns} by {rows} samples take {usual * columns * rows}"
        )
    stored = np.dtype(_RAW_TYPES[depth])
    raster = packed_rows(path, 0, stored, shape)
    if depth == 1 or ours or not _is_swapped(raster):
        return raster
    swapped = packed_rows(path, 0, stored.newbyteorder(), shape)
    return swapped.remarking("Its bytes were read in big-endian order.")


def _named_shape(stem: str, size: int) -> GridSize | None:
    for found in re.finditer(r"(\d+)[xX×](\d+)", stem):
        columns, rows = int(found[1]), int(found[2])
        if size in (depth * columns * rows for depth in _RAW_TYPES):
            return columns, rows
    return None


def _square(size: int, depth: int) -> GridSize:
    side = math.isqrt(size // depth)
    if depth * side * side != size:
        raise ValueNoiseError(
            f"its {size} bytes are no square of {8 * depth}-bit samples, so it is cut short or its "
            f"shape is unknown; give the shape, or put it in the name, as in "
            f"land_1025x513.r{8 * depth}"
        )
    return side, side


def _is_swapped(raster: Raster) -> bool:
    """Whether the other byte order is much smoother. In the wrong one, land is white noise."""

    def roughness(rows: Array) -> float:
        values = rows.astype(np.float64)
        return float(np.abs(np.diff(values)).mean() / (values.std() or 1))

    count = min(max(_JUDGED_SAMPLES // raster.columns, 4), 64)
    chosen = range(raster.rows - 1, -1, -(raster.rows // count + 1))
    lines = (next(raster.blocks(range(row, row + 1), range(raster.columns)))[2] for row in chosen)
    some = np.concatenate(list(lines))
    some = some.view(f"u{some.itemsize}")  # the bits of floats rise with their size too
    return some.size >= 256 and roughness(some.byteswap()) < _CLEARLY_SMOOTHER * roughness(some)


def open_hgt(path: Path) -> Raster:
    """An SRTM tile spans one degree, and is named after its south-west sample."""
    size = path.stat().st_size
    side = math.isqrt(size // 2)
    columns, rows = _POLAR_TILE if size == 2 * math.prod(_POLAR_TILE) else (side, side)
    if size != 2 * columns * rows:
        raise ValueNoiseError(f"its {size} bytes are no whole SRTM tile, so it may be cut short")
    raster = packed_rows(path, 0, np.dtype(">i2"), (columns, rows))
    corner = re.search(r"([NS])(\d\d)([EW])(\d\d\d)", path.stem.upper())
    if not corner:
        raise ValueNoiseError(
            "only its name tells its latitude; give it back its own name, such as N46E009.hgt"
        )
    south = int(corner[2]) * (1 if corner[1] == "N" else -1)
    west = int(corner[4]) * (1 if corner[3] == "E" else -1)
    position = north_up(west, south + 1, (1 / (columns - 1), 1 / (rows - 1))).moved(-0.5, -0.5)
    return replace(raster, position=position, system=DEGREES, no_data=-32768, unit=1)
