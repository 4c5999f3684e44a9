"""ESRI ASCII grids: some lines of names and values, and then the heights from the north-west."""

import math
from functools import partial
from pathlib import Path
from typing import TextIO

import numpy as np

from ...errors import ValueNoiseError, brief, nearest
from .raster import Blocks, Raster, check_shape, north_up, overlap, within
from .text import CHUNK, chunks, number, numbers, open_text

_PLACES = ("xllcorner", "yllcorner", "xllcenter", "yllcenter")
_KEYS = ("ncols", "nrows", "cellsize", "dx", "dy", "nodata_value", *_PLACES)


def open_asc(path: Path) -> Raster:
    """Read the header."""
    with open_text(path) as text:
        header = _header(text)[0]
    columns, rows = (_count(header, name) for name in ("ncols", "nrows"))
    check_shape(columns, rows, math.inf)
    if path.stat().st_size < 2 * columns * rows:
        check_shape(columns, rows)
        raise ValueNoiseError(f"it is too short for the {columns} by {rows} that it promises")
    dx, dy = (_number(header, name if name in header else "cellsize") for name in ("dx", "dy"))
    if not min(dx, dy) > 0:
        raise ValueNoiseError(f"its cells are {dx:g} by {dy:g}, but they must be above 0")
    west, south = (
        _number(header, f"{axis}llcorner", _number(header, f"{axis}llcenter", side / 2) - side / 2)
        for axis, side in (("x", dx), ("y", dy))
    )
    return Raster(
        columns,
        rows,
        partial(_blocks, path, columns, rows),
        position=north_up(west, south + rows * dy, (dx, dy)),
        no_data=_number(header, "nodata_value", -9999),
    )


def _header(text: TextIO) -> tuple[dict[str, str], int, str]:
    """The values by name, and the number and the text of the first line of heights."""
    header: dict[str, str] = {}
    for count in range(1, 100):
        line = text.readline(CHUNK)
        words = line.split(maxsplit=2)
        if not words:
            continue
        key = words[0].lower()
        if header and (not key[0].isalpha() or key in ("nan", "inf")):
            return header, count, line
        if key not in _KEYS:
            hint = f"did you mean {near}?" if (near := nearest(key, _KEYS)) else "ncols comes first"
            raise ValueNoiseError(
                f"line {count} starts with {brief(words[0])}, which an ESRI grid doesn't have; "
                + hint
            )
        if len(words) != 2 or key in header:
            raise ValueNoiseError(f"{key} must stand once, with one value, but see line {count}")
        header[key] = words[1]
    raise ValueNoiseError("it holds no heights")


def _number(header: dict[str, str], name: str, default: float | None = None) -> float:
    if name not in header:
        if default is None:
            raise ValueNoiseError(f"its header has no {name}")
        return default
    try:
        return number(header[name])
    except ValueError:
        raise ValueNoiseError(f"its {name} is {brief(header[name])}, not a number") from None


def _count(header: dict[str, str], name: str) -> int:
    if not (value := _number(header, name)).is_integer():
        raise ValueNoiseError(f"its {name} is {brief(header[name])}, not a whole number")
    return int(value)


def _blocks(path: Path, width: int, height: int, rows: range, columns: range) -> Blocks:
    """Lines may break anywhere, so the text is read from its start. All of it is counted."""
    with open_text(path) as text:
        header, first_line, start = _header(text)
        # Some locales write decimal commas, but then never a decimal point.
        commas = not any("." in value for value in header.values())
        row, rest = 0, np.empty(0)
        for line, chunk in chunks(text, start, first_line, " \t\n"):
            values = np.concatenate([rest, numbers(line, chunk, commas and "." not in chunk)])
            count = len(values) // width
            band, rest = values[: count * width].reshape(count, width), values[count * width :]
            if wanted := overlap(rows, range(row, row + count)):
                yield wanted.start, columns.start, band[within(wanted, row), within(columns, 0)]
            row += count
    if (found := row * width + len(rest)) != width * height:
        raise ValueNoiseError(
            f"it holds {found} heights, but ncols {width} and nrows {height} make {width * height}"
        )
