"""Formats that are little more than rows of numbers: .r16, .raw, .hgt, .npy and .npz."""

import math
import re
import zipfile
import zlib
from pathlib import Path
from tokenize import TokenError
from typing import IO

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from .survey import ElevationGrid, GridSize, as_heights, check_shape, full_scale, in_metres

_RAW_TYPES = {1: "u1", 2: "<u2", 4: "<f4"}
_POLAR_TILE = 1801, 3601
"""Far from the equator, an SRTM tile has half as many columns."""
_CLEARLY_SMOOTHER = 0.25
"""How much less rough the other byte order must be for it to be used."""


def read_raw(path: Path, shape: GridSize | None, ours: bool = False) -> ElevationGrid:
    """With no header, the shape is the given one, one in the name such as 513x257, or a square."""
    size = path.stat().st_size
    columns, rows = shape or _named_shape(path.stem, size) or _square(size)
    check_shape(columns, rows)
    depth, rest = divmod(size, columns * rows)
    if rest or depth not in _RAW_TYPES:
        raise ValueNoiseError(
            f"it has {size} bytes, but {columns} by {rows} samples take {2 * columns * rows}"
        )
    stored = np.fromfile(path, _RAW_TYPES[depth]).reshape(rows, columns)[::-1]
    remarks: tuple[str, ...] = ()
    if depth == 2 and not ours and _is_swapped(stored):
        stored, remarks = stored.byteswap(), ("Its bytes were read in big-endian order.",)
    return ElevationGrid(as_heights(stored), remarks=remarks, full_scale=full_scale(stored))


def _named_shape(stem: str, size: int) -> GridSize | None:
    for found in re.finditer(r"(\d+)[xX×](\d+)", stem):
        columns, rows = int(found[1]), int(found[2])
        if size in (depth * columns * rows for depth in _RAW_TYPES):
            return columns, rows
    return None


def _square(size: int) -> GridSize:
    side = math.isqrt(size // 2)
    if 2 * side * side != size:
        raise ValueNoiseError(
            f"its {size} bytes are no square of 16-bit samples, so it is cut short or its shape "
            "is unknown; give the shape, or put it in the name, as in land_1025x513.r16"
        )
    return side, side


def _is_swapped(stored: Array) -> bool:
    """Whether the other byte order is much smoother. In the wrong one, land is white noise."""

    def roughness(rows: Array) -> float:
        values = rows.astype(np.float64)
        return float(np.abs(np.diff(values)).mean() / (values.std() or 1))

    some = stored[:: len(stored) // 64 + 1]
    return some.size >= 256 and roughness(some.byteswap()) < _CLEARLY_SMOOTHER * roughness(some)


def read_hgt(path: Path) -> ElevationGrid:
    """An SRTM tile spans one degree, and is named after its south-west corner."""
    size = path.stat().st_size
    side = math.isqrt(size // 2)
    columns, rows = _POLAR_TILE if size == 2 * math.prod(_POLAR_TILE) else (side, side)
    if size != 2 * columns * rows:
        raise ValueNoiseError(f"its {size} bytes are no whole SRTM tile, so it may be cut short")
    check_shape(columns, rows)
    corner = re.search(r"([NS])(\d\d)[EW]\d\d\d", path.stem.upper())
    if not corner:
        raise ValueNoiseError(
            "only its name tells its latitude; give it back its own name, such as N46E009.hgt"
        )
    latitude = int(corner[2]) * (1 if corner[1] == "N" else -1) + 0.5
    spacing = in_metres((1 / (columns - 1), 1 / (rows - 1)), latitude)
    stored = np.fromfile(path, ">i2").reshape(rows, columns)[::-1]
    return ElevationGrid(as_heights(stored, -32768), spacing)


def read_npy(path: Path) -> ElevationGrid:
    """An array is taken as it is, so its first row is the southern one."""
    with path.open("rb") as stream:
        stored = _array(stream, path.stat().st_size)
    return ElevationGrid(as_heights(stored), full_scale=full_scale(stored))


def read_npz(file: Path | IO[bytes]) -> ElevationGrid:
    """Our own archive, which holds all of a heightmap exactly."""
    try:
        with zipfile.ZipFile(file) as archive:

            def member(name: str) -> Array:
                with archive.open(name) as stream:
                    return _array(stream, archive.getinfo(name).file_size)

            (dx, dy), (metres, _) = member("measures.npy").tolist()
            protected = member("protected.npy") if "protected.npy" in archive.namelist() else None
            return ElevationGrid(
                member("heights.npy"), (dx, dy) if dx else None, metres, (), protected
            )
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, ValueError):
        raise ValueNoiseError("it is damaged, or Value Noise did not write it") from None


def write_npz(stream: IO[bytes], survey: ElevationGrid) -> None:
    """Write the archive that `read_npz` reads."""
    arrays = {
        "heights": survey.heights,
        "measures": np.array([survey.spacing or (0, 0), (survey.metres, 0)], np.float64),
        "protected": survey.protected,
    }
    with zipfile.ZipFile(stream, "w") as archive:
        for name, array in arrays.items():
            if array is not None:
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, array)


def _array(stream: IO[bytes], size: int) -> Array:
    """A grid in NumPy's format, whose header is checked against the `size` of its file."""
    npy = vars(np.lib.format)
    try:
        version = min(npy["read_magic"](stream)[0], 2)
        shape, by_columns, dtype = npy[f"read_array_header_{version}_0"](stream)
    except (ValueError, KeyError, SyntaxError, TokenError):
        raise ValueNoiseError("it is not a NumPy array file, or its header is damaged") from None
    sides = shape if len(shape) == 2 else [side for side in shape if side != 1]
    if len(sides) != 2 or dtype.kind not in "fiu":
        raise ValueNoiseError(f"it holds {dtype} shaped {shape}, and not a grid of real numbers")
    check_shape(sides[1], sides[0])
    length = sides[0] * sides[1] * dtype.itemsize
    if size - stream.tell() < length:
        raise ValueNoiseError("it is cut short; copy it again")
    values = np.frombuffer(stream.read(length), dtype)
    return values.reshape(sides, order="F" if by_columns else "C")
