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


def notes_for(path: Path) -> Notes | None:
    """The notes of the export that wrote this file, or this tile."""
    for stem in (path.stem, _TILE.sub("", path.stem)):
        if (beside := path.with_name(f"{stem}.import.json")).is_file():
            return _read(beside)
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
    return Notes(path.name, (columns, rows), (dx, dy), low, high, south_first, land)
