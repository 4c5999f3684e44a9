"""Unity's two importers: a terrain's own Import Raw, and the Terrain Toolbox."""

import math
from collections.abc import Collection, Iterator, Sequence

from ...arrays import Array
from .engine import Engine, Measures, Numbers, listed

POWERS = tuple(2**n for n in range(5, 13))
"""The cells that a terrain may have along a side."""

LARGEST_WIDTH = 100_000
LARGEST_HEIGHT = 10_000
"""The Toolbox clamps its measures to these metres, and to at least one."""


class _Unity(Engine):
    """A heightmap is always square, so an oblong land has oblong cells."""

    suffixes = (".raw",)
    south_first = left_handed = True
    gltf_east = -1  # glTFast and UnityGLTF both negate x
    script = "importer.cs"

    def shorter_side(self, side: int, wanted: float, counts: tuple[int, int]) -> int:
        return side

    def from_origin(self, measures: Measures, x: Array, y: Array) -> tuple[Array, Array]:
        return measures.from_corner(x, y)

    def axes(self, east: Array, north: Array, up: Array) -> tuple[Array, Array, Array]:
        return east, up, north


class ImportRaw(_Unity):
    """Takes one file at a time, with a sample for every vertex."""

    splat_files = {"splat_alphamap": ".png"}

    def sizes(self, counts: tuple[int, ...], across: int = 1) -> Sequence[int]:
        return [cells + 1 for cells in POWERS]

    def tile_name(self, tile: tuple[int, int], counts: tuple[int, int]) -> str:
        return "" if counts == (1, 1) else f"_{tile[0]}_{tile[1]}"

    def numbers(self, measures: Measures) -> Numbers:
        resolution = measures.samples[0]
        return {
            "Depth": "Bit 16",
            "Resolution": resolution,
            "Byte Order": "Windows",
            "Flip Vertically": "off",
            "Terrain Size X": measures.spacing[0] * (resolution - 1),
            "Terrain Size Y": measures.high - measures.low,
            "Terrain Size Z": measures.spacing[1] * (resolution - 1),
            "Position Y": measures.low,
        }


class Toolbox(_Unity):
    """Takes every .raw file of a folder, in the order of their names as text."""

    doubles_edge = True

    def sizes(self, counts: tuple[int, ...], across: int = 1) -> Sequence[int]:
        return POWERS

    def tile_name(self, tile: tuple[int, int], counts: tuple[int, int]) -> str:
        """A lone tile is numbered too, since the Toolbox fails on a path with no underscore."""
        digits = max(len(str(max(counts) - 1)), 2)
        return f"_{tile[0]:0{digits}}_{tile[1]:0{digits}}"

    def numbers(self, measures: Measures) -> Numbers:
        width, length = _whole_metres(measures)
        return {
            "Total Terrain Width": width,
            "Total Terrain Length": length,
            "Terrain Height": measures.high - measures.low,
            "Start Position": [0, measures.low, 0],
            "Tiles X Axis": measures.tiles[0],
            "Tiles Z Axis": measures.tiles[1],
            "Heightmap Resolution": measures.samples[0] + 1,
            "Heightmap Mode": "Batch",
            "Flip Axis": "None",
        }

    def warnings(self, measures: Measures) -> Iterator[str]:
        whole, height = _whole_metres(measures), measures.high - measures.low
        if not all(
            math.isclose(a, b, rel_tol=1e-5) for a, b in zip(whole, measures.extent, strict=True)
        ):
            yield (
                "the Toolbox makes tiles of whole metres, so land of {:g} by {:g} m will measure "
                "{} by {} m there".format(*measures.extent, *whole)
            )
        if max(whole) > LARGEST_WIDTH:
            yield f"the Toolbox takes at most {LARGEST_WIDTH} m a side; lower Size, or use a region"
        if not 1 <= height <= LARGEST_HEIGHT:
            yield (
                f"the heights span {height:g} m, but the Toolbox takes 1 to {LARGEST_HEIGHT} m; "
                "change Height"
            )

    def clashes(self, stem: str, heights: Sequence[str], others: Collection[str]) -> Iterator[str]:
        if strays := [name for name in others if name.lower().endswith(".raw")]:
            yield f"the Toolbox would take {listed(strays)} too; use an empty folder"

    def from_origin(self, measures: Measures, x: Array, y: Array) -> tuple[Array, Array]:
        (east, north), (width, length) = measures.from_corner(x, y), _whole_metres(measures)
        return east * width / measures.extent[0], north * length / measures.extent[1]


def _whole_metres(measures: Measures) -> list[int]:
    """The nearest width and length that the Toolbox divides into tiles without a remainder."""
    sides = zip(measures.extent, measures.tiles, strict=True)
    return [max(round(side / count), 1) * count for side, count in sides]
