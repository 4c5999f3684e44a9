"""The NAME.import.json that our own export leaves beside its files."""

import json
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...errors import ValueNoiseError
from ...settings import FORMAT
from .survey import ElevationGrid, GridSize, Pair

_TILE = re.compile(r"_x?\d+_y?\d+$")
_LARGEST = 2**22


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
    heights: str = ""
    """The `family` of the files that it describes, if others of their name lay beside them."""

    def applied(self, survey: ElevationGrid, headerless: bool) -> ElevationGrid:
        """The survey in metres. Only a headerless file's row order depends on the engine."""
        if survey.heights.shape[::-1] != self.shape:
            remark = f"{self.name} describes a file of another size, and was not used."
            return replace(survey, remarks=(*survey.remarks, remark))
        heights = survey.heights[::-1] if headerless and self.south_first else survey.heights
        heights = heights[: self.land[1], : self.land[0]]
        if survey.full_scale:
            heights = heights * np.float32((self.high - self.low) / survey.full_scale)
            heights += np.float32(self.low)
        return ElevationGrid(heights, self.spacing, remarks=survey.remarks)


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
    if newer:
        raise ValueNoiseError(f"{path.name} beside it is from a later release; update Value Noise")
    heights = str(data.get("heights", ""))
    return Notes(path.name, (columns, rows), (dx, dy), low, high, south_first, land, heights)
