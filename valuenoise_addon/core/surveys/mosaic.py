"""Lays one or more files out on a single grid, and refuses those that don't belong together."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import ValueNoiseError
from .coordinates.system import TrueCell
from .provenance import ReadOptions, naming
from .readers import open_raster
from .readers.raster import MapPosition, Raster
from .units import with_units

_OFF_GRID = 0.1
"""How far from the common grid a tile's corners may lie, in cells."""
_MERGE = "merge them with gdalwarp or QGIS first"


@dataclass(frozen=True, eq=False)
class SurveyTile:
    """A file, and the rows and columns of the mosaic that it covers."""

    path: Path
    raster: Raster
    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class Mosaic:
    """Its tiles run from the south-west, in whatever order they were given."""

    tiles: tuple[SurveyTile, ...]
    position: MapPosition | None
    options: ReadOptions = ReadOptions()

    @classmethod
    def open(cls, files: tuple[Path, ...], options: ReadOptions, whole: bool) -> "Mosaic":
        """Read the files' headers. `whole` tells that every sample will be kept."""
        rasters = {}
        for path in sorted(files):
            with naming([path]):
                raster = open_raster(path, options.encoding, options.shape, whole)
                rasters[path] = with_units(raster, options.units)
        if len(files) == 1:
            return cls.of_one(path, rasters[path], options)
        tiles = sorted(_laid_out(rasters), key=lambda tile: (tile.rows.start, tile.columns.start))
        _check_neighbours(tiles)
        first = tiles[0]
        position = _position(first.path, first.raster).moved(-first.columns.start, 0)
        return cls(tuple(tiles), position, options)

    @classmethod
    def of_one(cls, path: Path, raster: Raster, options: ReadOptions) -> "Mosaic":
        """A lone file, which needn't say where it lies."""
        tile = SurveyTile(path, raster, range(raster.rows), range(raster.columns))
        return cls((tile,), raster.position, options)

    @property
    def files(self) -> tuple[Path, ...]:
        return tuple(tile.path for tile in self.tiles)

    @property
    def samples(self) -> tuple[int, int]:
        """The number of columns and of rows."""
        return max(t.columns.stop for t in self.tiles), max(t.rows.stop for t in self.tiles)

    def cell_at(self, column: float, row: float) -> TrueCell | None:
        """The true size of a cell, so many cells from the south-west corner."""
        if not self.position:
            return None
        system = self.tiles[0].raster.system
        return system.true_cell(self.position.cell, self.position.at(column, row))


def _apart(first: Path, second: Path, reason: str) -> ValueNoiseError:
    return ValueNoiseError(f"{first.name} and {second.name} can't be joined: {reason}")


def _position(path: Path, raster: Raster) -> MapPosition:
    if not raster.position:
        reason = "doesn't say where it lies, so it can't be joined to others; import it alone"
        raise ValueNoiseError(f"{path.name} {reason}, or give it a world file")
    if raster.position.is_turned:
        raise ValueNoiseError(f"{path.name} has a turned grid, which can't be joined; {_MERGE}")
    return raster.position


def _laid_out(rasters: dict[Path, Raster]) -> list[SurveyTile]:
    """Each file on the grid of the first, counted from the south-west of them all."""
    (name, first), *_ = rasters.items()
    grid, tiles = _position(name, first), []
    for path, raster in rasters.items():
        position = _position(path, raster)
        if not first.system.agrees_with(raster.system) or first.is_export != raster.is_export:
            raise _apart(name, path, f"they are in different coordinate systems; {_MERGE}")
        if first.encoding != raster.encoding:
            both = f"{first.encoding} and {raster.encoding}"
            raise _apart(name, path, f"their colours were read as {both}; set the encoding")
        drift = (np.divide(position.cell, grid.cell) - 1) * (raster.columns, raster.rows)
        if np.abs(drift).max() > _OFF_GRID:
            cells = " and ".join("{:g} by {:g}".format(*each.cell) for each in (grid, position))
            raise _apart(name, path, f"their cell sizes differ, at {cells}; {_MERGE}")
        offset = np.subtract(position.corner, grid.corner)
        if raster.system.geographic:  # the way round the globe that is shorter
            turn = 360 / (raster.system.unit or 1)
            offset[0] -= turn * round(offset[0] / turn)
        column, row = (round(cells) for cells in offset / grid.cell)
        if np.abs(offset / grid.cell - (column, row)).max() > _OFF_GRID:
            raise _apart(name, path, f"their cells don't line up; {_MERGE}")
        spans = range(row, row + raster.rows), range(column, column + raster.columns)
        tiles.append(SurveyTile(path, raster, *spans))
    south, west = min(t.rows.start for t in tiles), min(t.columns.start for t in tiles)
    return [
        replace(tile, rows=_shifted(tile.rows, -south), columns=_shifted(tile.columns, -west))
        for tile in tiles
    ]


def _shifted(span: range, cells: int) -> range:
    return range(span.start + cells, span.stop + cells)


def _check_neighbours(tiles: list[SurveyTile]) -> None:
    """No two may be the same place, and all must be linked by gaps of at most a tile."""
    places: dict[tuple[range, range], Path] = {}
    for tile in tiles:
        if (other := places.setdefault((tile.rows, tile.columns), tile.path)) != tile.path:
            raise _apart(other, tile.path, "they cover the same ground; choose one")
    starts = np.array([(tile.rows.start, tile.columns.start) for tile in tiles], float)
    stops = np.array([(tile.rows.stop, tile.columns.stop) for tile in tiles], float)
    widest_gap = (stops - starts).max(axis=0)
    linked, pending = np.arange(len(tiles)) == 0, [0]
    while pending:
        at = pending.pop()
        near = (np.maximum(starts - stops[at], starts[at] - stops) <= widest_gap).all(axis=1)
        pending.extend(np.flatnonzero(near & ~linked).tolist())
        linked |= near
    if not linked.all():
        reason = "they lie far apart; add the tiles between them, or import each alone"
        raise _apart(tiles[0].path, tiles[int(linked.argmin())].path, reason)
