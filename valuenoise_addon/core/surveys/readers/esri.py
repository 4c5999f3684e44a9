"""ESRI ASCII grids: some lines of names and values, and then the heights from the north-west."""

import codecs
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError, brief, nearest
from .survey import FEET_REMARK, FOOT, ElevationGrid, Pair, as_heights, check_shape, in_metres

_PLACES = ("xllcorner", "yllcorner", "xllcenter", "yllcenter")
_KEYS = ("ncols", "nrows", "cellsize", "dx", "dy", "nodata_value", *_PLACES)
_CHUNK = 2**20
_STEEPEST_LAND = 20
"""A mean rise per unit that no land has. A grid that would be steeper is measured in degrees."""


def read_asc(path: Path) -> ElevationGrid:
    """Read the grid. A .prj file beside it tells its unit."""
    with _open(path) as text:
        header, line, first = _header(text)
        columns, rows = (_count(header, name) for name in ("ncols", "nrows"))
        check_shape(columns, rows)
        if path.stat().st_size < 2 * columns * rows:
            raise ValueNoiseError(f"it is too short for the {columns} by {rows} that it promises")
        # Some locales write decimal commas, but then never a decimal point.
        commas = not any("." in value for value in header.values())
        stored = _values(_chunks(text, first, line), columns, rows, commas)
    heights = as_heights(stored[::-1], _number(header, "nodata_value", -9999))
    return _measured(heights, header, path.with_suffix(".prj"))


def _open(path: Path) -> TextIO:
    with path.open("rb") as stream:
        start = stream.read(4)
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        encoding = "utf-32"
    elif start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        encoding = "utf-16"
    elif 0 in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    return path.open(encoding=encoding, errors="replace")


def _header(text: TextIO) -> tuple[dict[str, str], int, str]:
    """The values by name, and the number and the text of the first line of heights."""
    header: dict[str, str] = {}
    for number in range(1, 100):
        line = text.readline(_CHUNK)
        words = line.split(maxsplit=2)
        if not words:
            continue
        key = words[0].lower()
        if header and (not key[0].isalpha() or key in ("nan", "inf")):
            return header, number, line
        if key not in _KEYS:
            hint = f"did you mean {near}?" if (near := nearest(key, _KEYS)) else "ncols comes first"
            raise ValueNoiseError(
                f"line {number} starts with {brief(words[0])}, which an ESRI grid doesn't have; "
                + hint
            )
        if len(words) != 2 or key in header:
            raise ValueNoiseError(f"{key} must stand once, with one value, but see line {number}")
        header[key] = words[1]
    raise ValueNoiseError("it holds no heights")


def _number(header: dict[str, str], name: str, default: float | None = None) -> float:
    if name not in header:
        if default is None:
            raise ValueNoiseError(f"its header has no {name}")
        return default
    try:
        return float(header[name].replace(",", ".").replace("−", "-"))
    except ValueError:
        raise ValueNoiseError(f"its {name} is {brief(header[name])}, not a number") from None


def _count(header: dict[str, str], name: str) -> int:
    if not (value := _number(header, name)).is_integer():
        raise ValueNoiseError(f"its {name} is {brief(header[name])}, not a whole number")
    return int(value)


def _chunks(text: TextIO, start: str, line: int) -> Iterator[tuple[int, str]]:
    """The rest of the text, cut between numbers. Each piece comes with its line number."""
    while more := text.read(_CHUNK):
        start += more
        cut = max(map(start.rfind, " \t\n")) + 1 or len(start)
        yield line, start[:cut]
        line, start = line + start.count("\n", 0, cut), start[cut:]
    yield line, start.rstrip("\x1a")  # the mark that ended a file under DOS


def _values(chunks: Iterator[tuple[int, str]], columns: int, rows: int, commas: bool) -> Array:
    values, count = np.empty(columns * rows, np.float32), 0
    for line, chunk in chunks:
        numbers = _numbers(line, chunk, commas and "." not in chunk)
        if count + len(numbers) <= len(values):
            with np.errstate(over="ignore"):
                values[count : count + len(numbers)] = numbers
        count += len(numbers)
    if count != len(values):
        raise ValueNoiseError(
            f"it holds {count} heights, but ncols {columns} and nrows {rows} make {len(values)}"
        )
    return values.reshape(rows, columns)


def _numbers(line: int, chunk: str, commas: bool) -> list[float]:
    def parsed(word: str) -> list[float]:
        plain = (word.replace(",", ".") if commas else word).replace("−", "-")
        return list(map(float, plain.split()))

    try:
        return parsed(chunk)
    except ValueError:
        for word in re.finditer(r"\S+", chunk):
            try:
                parsed(word[0])
            except ValueError:
                line += chunk.count("\n", 0, word.start())
                raise ValueNoiseError(
                    f"line {line} has {brief(word[0])}, where a number such as 1250.5 belongs"
                ) from None
        raise


def _measured(heights: Array, header: dict[str, str], projection: Path) -> ElevationGrid:
    dx, dy = (_number(header, name if name in header else "cellsize") for name in ("dx", "dy"))
    if not (0 < dx < math.inf and 0 < dy < math.inf):
        raise ValueNoiseError(f"its cells are {dx:g} by {dy:g}, but they must be above 0")
    south = _number(header, "yllcorner", _number(header, "yllcenter", 0))
    system = ""
    if projection.is_file():
        with _open(projection) as text:
            system = text.read(_CHUNK).strip().upper()
    if ("GEOG" in system and not system.startswith(("PROJC", "COMP"))) or (
        not system and _is_in_degrees(heights, (dx, dy), south)
    ):
        spacing = in_metres((dx, dy), south + dy * len(heights) / 2)
        return ElevationGrid(heights, spacing, remarks=("Its cell size was read as degrees.",))
    units = re.findall(r'UNIT\["([^"]*)"', system)
    if units and "FOOT" in units[-1]:
        spacing = dx * FOOT, dy * FOOT
        return ElevationGrid(heights * np.float32(FOOT), spacing, remarks=(FEET_REMARK,))
    return ElevationGrid(heights, (dx, dy))


def _is_in_degrees(heights: Array, cell: Pair, south: float) -> bool:
    if not -91 < south < south + cell[1] * len(heights) < 91 or cell[0] >= 1:
        return False
    rises = np.abs(np.diff(heights[:: len(heights) // 64 + 1]))
    rises = rises[~np.isnan(rises)]
    return bool(rises.size and rises.mean() > _STEEPEST_LAND * cell[0])
