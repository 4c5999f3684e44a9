"""The NAME.import.json that our own export leaves beside its files."""

import json
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import ValueNoiseError
from ...settings import FORMAT
from ..coordinates.projections import Pair
from ..coordinates.system import CoordinateSystem
from .raster import GridSize, MapPosition, Raster

_TILE = re.compile(r"_x?\d+_y?\d+$")
_LARGEST = 2**22
_SHARING_ENGINES = ("none", "unity")


@dataclass(frozen=True)
class Notes:
    """What an export says of each of its height files. Whole numbers span `low` to `high`."""

    name: str
    shape: GridSize
    spacing: Pair
    low: float
    high: float
    south_first: bool
    land: GridSize
    """The samples from the south-west corner that are no padding."""
    shared: bool
    """Whether neighbouring tiles both hold the samples where they meet."""
    heights: str = ""
    """The `family` of the files that it describes, if others of their name lay beside them."""

    def applied(self, raster: Raster, path: Path, headerless: bool) -> Raster:
        """The raster upright and in metres. Only a headerless file's row order varies."""
        if (raster.columns, raster.rows) != self.shape:
            remark = f"{self.name} describes a file of another size, and was not used."
            return raster.upright().remarking(remark)
        south_first = self.south_first if headerless else raster.south_first
        raster = replace(raster, south_first=south_first, position=None).upright()
        if raster.full_scale:
            scale = (self.high - self.low) / raster.full_scale
            raster = replace(raster, scale=scale, offset=self.low)
        tile = _TILE.search(path.stem)
        indices = map(int, re.findall(r"\d+", tile[0])) if tile else (0, 0)
        column, row = (i * (n - self.shared) for i, n in zip(indices, self.shape, strict=True))
        row = row if self.south_first else -row  # tiles are counted in the order of the rows
        position = MapPosition((0, 0), (self.spacing[0], 0), (0, self.spacing[1]))
        return replace(
            raster,
            columns=min(self.land[0], raster.columns),
            rows=min(self.land[1], raster.rows),
            position=position.moved(column, row),
            system=CoordinateSystem(unit=1),
            unit=1,
            is_export=True,
        )


def stems_of(path: Path) -> tuple[str, str]:
    """The names that an export which wrote this file could have had."""
    return path.stem, _TILE.sub("", path.stem)


def family(path: Path) -> str:
    """A file's name, with zeros for a tile's numbers. One export's height files all share it."""
    return _TILE.sub(lambda tile: re.sub(r"\d+", "0", tile[0]), path.stem) + path.suffix


def notes_path(beside: Path, name: str) -> Path:
    """The notes of the latest export of a stem, or those that a `family` kept when it came."""
    return beside.with_name(f"{name}.import.json")


def notes_for(path: Path) -> Notes | None:
    """The notes of the export that wrote this file, or this tile."""
    for name in (*stems_of(path), family(path)):
        if (beside := notes_path(path, name)).is_file():
            notes = _read(beside)
            if notes.heights in ("", family(path)):
                return notes
    return None


def _read(path: Path) -> Notes:
    try:
        with path.open("rb") as stream:
            data = json.loads(stream.read(_LARGEST))
        newer = data["format"] > FORMAT
        columns, rows = map(int, data.get("samples") or [data["resolution"]] * 2)
        dx, dy = float(data["spacing"]), float(data.get("spacing_y", data["spacing"]))
        low, high = float(data["low"]), float(data["high"])
        if not (math.isfinite(low + high + dx + dy) and min(dx, dy) > 0):
            raise ValueError
        south_first, land = data["first_row"] == "south", (columns, rows)
        if "land" in data and data["tiles"] == [1, 1]:
            land = int(data["land"][2]), int(data["land"][3])
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError):
        raise ValueNoiseError(f"{path.name} beside it is damaged; mend or remove that") from None
    shared = data.get("engine") in _SHARING_ENGINES
    if newer:
        raise ValueNoiseError(f"{path.name} beside it is from a later release; update Value Noise")
    heights = str(data.get("heights", ""))
    return Notes(
        path.name, (columns, rows), (dx, dy), low, high, south_first, land, shared, heights
    )
