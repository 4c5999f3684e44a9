"""Terrain3D, the terrain plug-in for Godot. It keeps its land in square regions on a fixed grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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

    def positions(self, axis: int) -> list[int]:
        """Each tile's Import Position: whole metres, anywhere in its first region."""
        spacing, side = self.measures.spacing[0], self.measures.samples[axis]
        starts = ((self.first[axis] + n * side) * spacing for n in range(self.measures.tiles[axis]))
        exact = (spacing * REGION).is_integer()
        return [math.ceil(start if exact else start + ROUNDING_MARGIN) for start in starts]

    @property
    def works(self) -> bool:
        reach = REGIONS_EACH_WAY * self.region
        for axis, side in enumerate(self.measures.samples):
            positions = self.positions(axis)
            if (
                (len(positions) > 1 and side % self.region)
                or max(map(abs, positions)) > FARTHEST_POSITION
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
        across, down = placement.positions(0), placement.positions(1)
        if placement.region != REGION:
            numbers["Region Size"] = placement.region
        if measures.tiles != (1, 1):
            numbers["Import Position X, by column"] = across
            numbers["Import Position Y, by row"] = down
        elif across + down != [0, 0]:
            numbers["Import Position"] = across + down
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
                f"takes positions up to {FARTHEST_POSITION} m; use fewer and larger tiles"
            )

    def place(self, measures: Measures, east: Array, north: Array, up: Array) -> Sequence[Array]:
        """The first row is the north's, and z runs south."""
        x, z = (sample * measures.spacing[0] for sample in _placement(measures).first)
        return x + east, up, z + measures.extent[1] - north
