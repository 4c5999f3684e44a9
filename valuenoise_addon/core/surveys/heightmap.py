"""`Heightmap`: heights from outside, such as a survey or a sculpt, as the source of a terrain."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..errors import ValueNoiseError, refusal
from . import repair
from .archive import is_archive, read_npz
from .coordinates.projections import Pair
from .crops import Crop, checked_max_samples
from .mosaic import Mosaic
from .provenance import ElevationGrid, Files, Provenance, ReadOptions, checked_files, naming
from .readers import check_file
from .readers.raster import GridSize
from .reading import read_crop
from .samples import checked_heights, checked_protection, checked_spacing, read_only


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
    provenance: Provenance = Provenance()
    _files: tuple[Path, ...] = ()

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
        path: Files,
        *,
        region: ArrayLike | None = None,
        encoding: str = "auto",
        shape: GridSize | None = None,
        units: str = "auto",
        region_metres: ArrayLike | None = None,
        no_data: float | Sequence[float] = (),
        max_samples: int | None = None,
    ) -> "Heightmap":
        """Read a file, or join a list of neighbouring tiles. Most need no other argument.

        `region` and `region_metres` are as in `crop`, and `max_samples` averages a larger survey
        down to so many a side. The others tell what a file doesn't: how a colour picture holds its
        heights, a headerless file's columns and rows, its unit, and the numbers that mark gaps.
        """
        files, options = checked_files(path), ReadOptions.checked(encoding, shape, units, no_data)
        crop, most = Crop.checked(region, region_metres), checked_max_samples(max_samples)
        if not is_archive(files):
            mosaic = Mosaic.open(files, options, whole=crop.is_whole and not most)
            return heightmap_of(read_crop(mosaic, crop, most))
        with naming(files):
            check_file(files[0])
            saved = heightmap_of(read_npz(files[0])).crop(region, region_metres=region_metres)
            if most and most < max(saved.samples):
                raise refusal("max_samples", most, "a saved source is only read as it was saved")
        return saved

    def crop(
        self, region: ArrayLike | None = None, *, region_metres: ArrayLike | None = None
    ) -> "Heightmap":
        """The samples in (west, south, east, north), counted from the south-west corner.

        `region` gives those in shares of the sides, and `region_metres` in metres.
        """
        rows, columns = Crop.checked(region, region_metres).spans(self.samples, self.spacing)
        return self._part(columns.start, rows.start, len(columns), len(rows))

    def _part(self, column: int, row: int, columns: int, rows: int) -> "Heightmap":
        if (columns, rows) == self.samples:
            return self
        inside = np.s_[row : row + rows, column : column + columns]
        if np.isnan(self.heights[inside]).all():
            raise ValueNoiseError("the heightmap has no data in that region")
        step = self.provenance.step
        part = replace(
            grid_of(self),
            heights=self.heights[inside],
            protected=None if self.protected is None else self.protected[inside],
            corner=(self.corner[0] + column * step, self.corner[1] + row * step),
        )
        return heightmap_of(part)

    @property
    def remarks(self) -> tuple[str, ...]:
        """Sentences for the user, on what was guessed and what is repaired."""
        share = f"{self.missing:.1%}" if self.missing >= 0.001 else "Under 0.1%"
        mended = {
            f"{share} of it has no data, and was filled smoothly.": self.missing,
            "It has few levels, and their terraces were smoothed away.": self.terrace_step,
        }
        found = self.provenance.remarks
        return (*found, *(remark for remark, applies in mended.items() if applies))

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


def heightmap_of(grid: ElevationGrid) -> Heightmap:
    """Check and freeze what was read."""
    made = Heightmap(grid.heights, grid.spacing, protected=grid.protected, metres=grid.metres)
    vars(made).update(corner=grid.corner, provenance=grid.provenance, _files=grid.files)
    return made


def grid_of(heightmap: Heightmap) -> ElevationGrid:
    """The inverse of `heightmap_of`."""
    parts = heightmap.heights, heightmap.spacing, heightmap.metres, heightmap.protected
    return ElevationGrid(*parts, heightmap.corner, heightmap.provenance, heightmap._files)
