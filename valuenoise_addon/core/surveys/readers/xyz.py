"""Gridded XYZ: a line with x, y and z for each cell's centre. Lines may be missing, or shuffled."""

import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError, brief
from .raster import Blocks, MapPosition, Raster, pieces, rows_per_block
from .text import CHUNK, chunks, numbers, open_text

_NAMES = (r"x|lon.*|east.*|e|rechts.*", r"y|lat.*|north.*|n|hoch.*", r"z|alt.*|height.*|elev.*|h")
_MOST_TITLE_LINES = 20
_MOST_LINES = 2**20
"""A grid has no more columns or rows than this. A point cloud soon has more."""
_LEAST_COVER = 0.02
"""Points that fill less of their grid than this are a point cloud."""
_OFF_GRID = 0.1
"""How far rounding may have moved a point, in cells."""
_NO_GRID = (
    "its points don't lie on a regular grid; make a point cloud into a GeoTIFF first, "
    "with gdal_grid or QGIS"
)
_NUMBER = re.compile(r"[-+−]?[.,]?\d[-+−\d.,eE]*")


@dataclass(frozen=True)
class XyzDialect:
    """How a file writes its lines. `order` has the places of x, y and z in its first `fields`."""

    separators: str
    fields: int
    order: tuple[int, ...]

    def spaced(self, text: str) -> str:
        """The text with spaces between its fields."""
        return text.translate(dict.fromkeys(map(ord, self.separators), " "))

    def chosen(self, first_line: int, text: str) -> str:
        """The same lines, with only their x, y and z."""
        lines, pick = [], operator.itemgetter(*self.order)
        for number, line in enumerate(self.spaced(text).split("\n"), first_line):
            if (words := line.split()) and len(words) < self.fields:
                raise ValueNoiseError(
                    f"line {number} has {len(words)} fields, but needs {self.fields}"
                )
            lines.append(" ".join(pick(words)) if words else "")
        return "\n".join(lines)

    @classmethod
    def of(cls, line: str, title: str) -> "XyzDialect":
        """From the first line of numbers, and the line before it."""
        uses_commas = "." in line or len(re.findall(r'[^\s;"]+', line)) < 3 or ", " in line
        separators = ';"' + "," * uses_commas
        fields = len(cls(separators, 0, ()).spaced(line).split())
        if fields < 3:
            raise ValueNoiseError(f"its line {brief(line.strip())} doesn't have x, y and z")
        names = re.findall(r"[^\W\d]\w*", re.sub(r"\(.*?\)|\[.*?\]", "", title.lower()))
        found = [[i for i, name in enumerate(names) if re.fullmatch(p, name)] for p in _NAMES]
        named = all(found) and len(names) <= fields
        order = tuple(at[0] for at in found) if named else (0, 1, 2)
        return cls(separators, max(order) + 1, order)


def open_xyz(path: Path) -> Raster:
    """Go through the file once, to find its grid."""
    xs, ys, count = np.empty(0), np.empty(0), 0
    for x, y, _ in _points(path):
        xs, ys, count = np.union1d(xs, x), np.union1d(ys, y), count + len(x)
        if max(len(xs), len(ys)) > _MOST_LINES:
            raise ValueNoiseError(_NO_GRID)
    (dx, width), (dy, height) = _axis(xs), _axis(ys)
    if count < _LEAST_COVER * width * height:
        raise ValueNoiseError(_NO_GRID)
    if count > width * height:
        raise ValueNoiseError(
            f"it has {count} points for {width} by {height} places, so some stand twice; "
            "keep one height for each place"
        )
    west, south = float(xs[0]), float(ys[0])

    def blocks(rows: range, columns: range) -> Blocks:
        for x, y, z in _points(path):
            column, row = np.rint([(x - west) / dx, (y - south) / dy]).astype(np.intp)
            kept = (column >= columns.start) & (column < columns.stop)
            kept &= (row >= rows.start) & (row < rows.stop)
            if kept.any():
                yield from _scattered(row[kept], column[kept], z[kept])

    position = MapPosition((west, south), (dx, 0), (0, dy)).moved(-0.5, -0.5)
    return Raster(width, height, blocks, position=position)


def _axis(lines: Array) -> tuple[float, int]:
    """The step and the count of the grid's lines, from those that occur."""
    if len(lines) < 2:
        raise ValueNoiseError("its points lie in one line, but a grid needs at least 2 by 2")
    gaps = np.diff(lines)
    index = np.cumsum(np.rint(gaps / np.sort(gaps)[(len(gaps) - 1) // 2]))
    step = (lines[-1] - lines[0]) / index[-1]
    if index[-1] > _MOST_LINES or np.abs((lines[1:] - lines[0]) / step - index).max() > _OFF_GRID:
        raise ValueNoiseError(_NO_GRID)
    return float(f"{step:.10g}"), int(index[-1]) + 1


def _scattered(row: Array, column: Array, z: Array) -> Blocks:
    """Blocks that hold some points, with no data between them."""
    left, width = int(column.min()), int(np.ptp(column)) + 1
    for band in pieces(range(row.min(), row.max() + 1), rows_per_block(width)):
        inside = (row >= band.start) & (row < band.stop)
        block = np.full((len(band), width), np.nan)
        block[row[inside] - band.start, column[inside] - left] = z[inside]
        yield band.start, left, block


def _is_point(line: str) -> bool:
    """Whether a line is mostly numbers, as no title is."""
    words = re.findall(r'[^\s,;"]+', line)
    count = sum(bool(_NUMBER.fullmatch(word)) for word in words)
    return count >= 3 or (count == 2 and len(words) <= 4)


def _points(path: Path) -> Iterator[Array]:
    """The x, y and z of each piece of the file."""
    with open_text(path) as text:
        title, first = "", 1
        while not _is_point(line := text.readline(CHUNK)):
            title, first = line if line.strip() else title, first + 1
            if first > _MOST_TITLE_LINES:
                raise ValueNoiseError("it has no lines of x, y and z")
        dialect = XyzDialect.of(line, title)
        for number, chunk in chunks(text, line, first, "\n"):
            points = numbers(number, dialect.chosen(number, chunk), decimal_commas=True)
            points = points.reshape(-1, 3).T
            if not np.isfinite(points[:2]).all():
                raise ValueNoiseError("some of its x and y are not numbers")
            yield points
