"""Terrain3D, the terrain plug-in for Godot. It keeps its land in square regions on a fixed grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...terrain.description import LARGEST_FILE
from .engine import Engine, Measures, Numbers

REGION = 256
REGION_SIZES = (REGION, 512, 1024, 2048)
"""The samples along a region's side: the default, and the larger choices."""
REGIONS_EACH_WAY = 16
"""The regions on each side of the origin."""
FARTHEST_POSITION = 8192
SPACINGS = (0.25, 100)

ROUNDING_MARGIN = 0.05
"""Metres that keep a position clear of its region's border, despite float32 rounding."""

EXACT_BITS = 18
"""A spacing with no more bits than this, times any count of regions, is exact in float32."""


@dataclass(frozen=True)
class _Placement:
    """Where the files go on the grid of regions. Pairs run east and south."""

    measures: Measures
    region: int
    centred: bool

    @property
    def first(self) -> list[int]:
        """The grid's sample on which the north-west corner lies."""
        totals = (
            n * side for n, side in zip(self.measures.tiles, self.measures.samples, strict=True)
        )
        return [-(math.ceil(n / self.region) // 2) * self.region * self.centred for n in totals]

    def starts(self, axis: int) -> list[int]:
        """Each tile's first sample, which is its Import Position in 1.1."""
        side = self.measures.samples[axis]
        return [self.first[axis] + n * side for n in range(self.measures.tiles[axis])]

    @property
    def safe_spacing(self) -> float:
        """1.1 turns a start into metres and back, in float32, and rounds it down.

        Where that would lose a sample, this is the nearest spacing with which it loses none.
        """
        spacing, starts = self.measures.spacing[0], np.array(self.starts(0) + self.starts(1), "f")
        if (starts * np.float32(spacing) / np.float32(spacing) >= starts).all():
            return spacing
        fraction, exponent = math.frexp(spacing)
        return math.ldexp(round(fraction * 2**EXACT_BITS), exponent - EXACT_BITS)

    def positions(self, axis: int) -> list[int]:
        """Each tile's Import Position in 1.0: whole metres, anywhere in its first region."""
        spacing = self.measures.spacing[0]
        starts = (start * spacing for start in self.starts(axis))
        exact = (spacing * REGION).is_integer()
        return [math.ceil(start if exact else start + ROUNDING_MARGIN) for start in starts]

    @property
    def works(self) -> bool:
        reach = REGIONS_EACH_WAY * self.region
        for axis, side in enumerate(self.measures.samples):
            positions = self.positions(axis)
            if (
                (len(positions) > 1 and side % self.region)
                or max(map(abs, positions + self.starts(axis))) > FARTHEST_POSITION
                or positions[-1] / self.measures.spacing[0] + side > reach
            ):
                return False
        return True


def _placement(measures: Measures) -> _Placement:
    """The first placement that works, preferring small regions that start at the origin."""
    ways = [
        _Placement(measures, size, centred) for size in REGION_SIZES for centred in (False, True)
    ]
    return next((way for way in ways if way.works), ways[0])


class Terrain3D(Engine):
    """A file replaces every region that it touches, so tiles are whole regions, side by side."""

    suffixes = (".exr", ".r16")
    shares_edges = False
    square_cells = pads = True
    color_alpha = 128  # it adds to the roughness above a half, and takes from it below
    splat_files = {"splat_control": ".exr"}
    script = "importer.gd"

    def sizes(self, counts: tuple[int, ...], across: int = 1) -> Sequence[int]:
        return range(REGION, LARGEST_FILE + 1, REGION)

    def shorter_side(self, side: int, wanted: float, counts: tuple[int, int]) -> int:
        step = 1 if side % REGION else REGION
        return max(math.ceil(math.floor(wanted + 1e-6) / step) * step, 2)

    def numbers(self, measures: Measures) -> Numbers:
        numbers: Numbers = {
            "Vertex Spacing": measures.spacing[0],
            "Import Scale": 1,
            "Height Offset": 0,
        }
        if not measures.floats:
            numbers["R16 Range"] = [measures.low, measures.high]
            numbers["R16 Size"] = list(measures.samples)
        placement = _placement(measures)
        if placement.region != REGION:
            numbers["Region Size"] = placement.region
        if placement.safe_spacing != measures.spacing[0]:
            numbers["Vertex Spacing in 1.1"] = placement.safe_spacing
        for version, along in (("", placement.positions), (" in 1.1", placement.starts)):
            if measures.tiles != (1, 1):
                numbers[f"Import Position X{version}, by column"] = along(0)
                numbers[f"Import Position Y{version}, by row"] = along(1)
            elif along(0) + along(1) != [0, 0]:
                numbers[f"Import Position{version}"] = along(0) + along(1)
        return numbers

    def warnings(self, measures: Measures) -> Iterator[str]:
        spacing, (columns, rows) = measures.spacing[0], measures.samples
        if not SPACINGS[0] <= spacing <= SPACINGS[1]:
            better = 1 if spacing < 1 else SPACINGS[1] / 2
            size = measures.size * better / spacing
            yield (
                f"Vertex Spacing is {spacing:.3g} m, but Terrain3D clamps it to {SPACINGS[0]} to "
                f"{SPACINGS[1]}; a Size of {size:g} m gives {better:g} m"
            )
        if columns % REGION or rows % REGION:
            nearest = max(round(max(columns, rows) / REGION), 1) * REGION
            yield (
                f"Terrain3D will pad {columns} by {rows} samples to whole regions of {REGION} "
                f"with flat ground; a resolution of {nearest} fits"
            )
        if not _placement(measures).works:
            yield (
                f"Terrain3D's importer reaches {REGIONS_EACH_WAY} regions from the origin, and "
                f"takes positions up to {FARTHEST_POSITION}; use fewer and larger tiles"
            )

    def from_origin(self, measures: Measures, x: Array, y: Array) -> tuple[Array, Array]:
        """The first row is the north's."""
        east, north = measures.from_corner(x, y)
        west, top = (sample * measures.spacing[0] for sample in _placement(measures).first)
        return west + east, north - (top + measures.extent[1])

    def axes(self, east: Array, north: Array, up: Array) -> tuple[Array, Array, Array]:
        return east, up, -north
