"""`Heightmap`: heights from outside, such as a survey or a sculpt, as the source of a terrain."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, real_array
from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Choice
from . import repair
from .readers import read_survey
from .readers.images import ENCODINGS
from .readers.survey import ElevationGrid, GridSize, Pair
from .samples import checked_heights, checked_pair, checked_protection, checked_spacing, read_only

ENCODING = Choice(ENCODINGS)


class Measured:
    """The measures that follow from a count of samples, (columns, rows), and their spacing."""

    samples: tuple[int, int]
    spacing: Pair | None

    @property
    def size(self) -> float | None:
        """The length of the longer side, if the spacing is known."""
        return max(self._sides) if self.spacing else None

    @property
    def aspect(self) -> float:
        """The y side over the x side, in true lengths."""
        return self._sides[1] / self._sides[0]

    @property
    def _sides(self) -> Pair:
        dx, dy = self.spacing or (1, 1)
        return (self.samples[0] - 1) * dx, (self.samples[1] - 1) * dy


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Heightmap(Measured):
    """A grid of heights, indexed [y, x] with y rising, and NaN where there is no data.

    `spacing` is the distance between samples along x and y. Where it is given, or `metres` is
    set, the heights are true lengths. `protected` keeps erosion off, from 0 to 1 for each sample.
    """

    heights: Array
    spacing: Pair | None
    protected: Array | None
    metres: bool
    samples: tuple[int, int]
    corner: tuple[int, int] = (0, 0)
    """The column and row of its first sample in the heightmap that it was cropped from."""
    _found: tuple[str, ...] = ()

    def __init__(
        self,
        heights: ArrayLike,
        spacing: float | ArrayLike | None = None,
        *,
        protected: ArrayLike | None = None,
        metres: bool = False,
    ) -> None:
        grid = checked_heights(heights)
        vars(self).update(
            heights=grid,
            spacing=checked_spacing(spacing),
            protected=checked_protection(protected, grid.shape),
            metres=bool(metres) or spacing is not None,
            samples=grid.shape[::-1],
        )

    @classmethod
    def read(
        cls,
        path: str | Path,
        *,
        region: ArrayLike | None = None,
        encoding: str = "auto",
        shape: GridSize | None = None,
    ) -> "Heightmap":
        """Read a file, or a `region` of it. Most files need no other argument.

        `encoding` tells how a colour picture holds its heights, and `shape` gives the columns and
        rows of a file that has no header.
        """
        encoding = ENCODING.check("encoding", encoding)
        shape = None if shape is None else checked_pair("shape", shape, least=2)
        if not isinstance(path, str | PathLike):
            raise refusal("the heightmap's path", path, "it must name a file")
        try:
            whole = heightmap_of(read_survey(Path(path), encoding, shape))
        except (OSError, ValueError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise ValueNoiseError(f"the heightmap {str(path)!r} can't be used: {cause}") from None
        return whole if region is None else whole.crop(region)

    def crop(self, region: ArrayLike) -> "Heightmap":
        """The samples in (u0, v0, u1, v1), which are shares of the sides from the south-west."""
        box = real_array("region", region)
        if box.shape != (4,) or not (0 <= box[0] < box[2] <= 1 and 0 <= box[1] < box[3] <= 1):
            raise refusal("region", region, "it must be u0, v0, u1, v1, each rising within 0 to 1")
        first, last = np.rint(box.reshape(2, 2) * np.subtract(self.samples, 1)).astype(int).tolist()
        if first[0] == last[0] or first[1] == last[1]:
            raise refusal("region", region, "that is less than one cell of the heightmap")
        return self._part(first[0], first[1], last[0] - first[0] + 1, last[1] - first[1] + 1)

    def _part(self, column: int, row: int, columns: int, rows: int) -> "Heightmap":
        if (columns, rows) == self.samples:
            return self
        inside = np.s_[row : row + rows, column : column + columns]
        if np.isnan(self.heights[inside]).all():
            raise ValueNoiseError("the heightmap has no data in that region")
        protected = None if self.protected is None else self.protected[inside]
        survey = ElevationGrid(
            self.heights[inside], self.spacing, self.metres, self._found, protected
        )
        return heightmap_of(survey, (self.corner[0] + column, self.corner[1] + row))

    @property
    def remarks(self) -> tuple[str, ...]:
        """Sentences for the user, on what was guessed and what is repaired."""
        share = f"{self.missing:.1%}" if self.missing >= 0.001 else "Under 0.1%"
        mended = {
            f"{share} of it has no data, and was filled smoothly.": self.missing,
            "It has few levels, and their terraces were smoothed away.": self.terrace_step,
        }
        return (*self._found, *(remark for remark, applies in mended.items() if applies))

    @cached_property
    def checksum(self) -> str:
        """A hash of all that a terrain reads from it, which is the same on every machine."""
        # Spacing may come from a cosine, whose last bits differ between machines.
        spacing = [f"{length:.7g}" for length in self.spacing or ()]
        digest = hashlib.sha256(f"{self.samples} {spacing} {self.metres}".encode())
        for grid in (self.heights, self.protected):
            if grid is not None:
                digest.update(grid.astype("<f4", copy=False).data)
        return digest.hexdigest()[:32]

    @cached_property
    def limits(self) -> Pair:
        """The lowest and the highest of the heights."""
        return float(np.nanmin(self.heights)), float(np.nanmax(self.heights))

    @property
    def relief(self) -> float | None:
        """The rise from the lowest ground to the highest, if the heights are true lengths."""
        return self.limits[1] - self.limits[0] if self.metres else None

    @cached_property
    def missing(self) -> float:
        """The share of the samples that have no data."""
        return float(np.isnan(self.heights).mean())

    @cached_property
    def terrace_step(self) -> float:
        """The rise of the terraces that `ground` smooths away, or 0 if there are none."""
        return repair.terrace_step(self.heights)

    @cached_property
    def ground(self) -> Array:
        """What a terrain is built from: no gaps and no terraces, from 0 to 1."""
        ground = repair.filled(self.heights - np.float32(self.limits[0]))
        if self.terrace_step:
            ground = repair.unterraced(ground, self.terrace_step)
        ground -= ground.min()
        ground /= ground.max() or 1
        return read_only(ground)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Heightmap) and self.checksum == other.checksum

    def __hash__(self) -> int:
        return hash(self.checksum)

    def __repr__(self) -> str:
        return f"<Heightmap {self.checksum}, {self.samples[0]} by {self.samples[1]}>"

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "ground"}

    def __setstate__(self, state: dict[str, object]) -> None:
        for name, value in state.items():
            vars(self)[name] = read_only(value) if isinstance(value, np.ndarray) else value


def heightmap_of(grid: ElevationGrid, corner: tuple[int, int] = (0, 0)) -> Heightmap:
    """Check and freeze what a reader found."""
    made = Heightmap(grid.heights, grid.spacing, protected=grid.protected, metres=grid.metres)
    vars(made).update(corner=corner, _found=grid.remarks)
    return made
