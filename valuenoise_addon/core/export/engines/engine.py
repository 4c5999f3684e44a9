"""The base class of engines. Its own rules are those of an export for no engine."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from ...arrays import Array
from ...files.formats import FORMATS
from ...terrain.description import LARGEST_FILE

Numbers = dict[str, str | float | list[float] | list[int]]
"""What to type into an import dialog, by the labels that it shows."""


@dataclass(frozen=True)
class Measures:
    """An export in metres. Pairs are along x and y, and a 16-bit file spans `low` to `high`."""

    samples: tuple[int, int]
    """The columns and rows of one file."""
    tiles: tuple[int, int]
    spacing: tuple[float, float]
    extent: tuple[float, float]
    """From the first sample of the first tile to the last of the last."""
    corner: tuple[float, float]
    """Where the south-west sample lies in the terrain's own space."""
    size: float
    """The terrain's Size."""
    low: float
    high: float
    floats: bool

    def from_corner(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The metres east and north of the south-west sample."""
        return x - self.corner[0], y - self.corner[1]


class Engine:
    """An importer's rules."""

    suffixes: ClassVar[tuple[str, ...]] = tuple(FORMATS)
    """The formats that it takes heights in, the usual one first."""
    shares_edges: ClassVar[bool] = True
    """Whether neighbouring tiles both hold the samples where they meet."""
    doubles_edge: ClassVar[bool] = False
    """Whether it adds a row and a column to a file, by repeating the last."""
    square_cells: ClassVar[bool] = False
    """Whether one spacing serves both axes."""
    pads: ClassVar[bool] = False
    """Whether it takes a lone file of any size."""
    south_first: ClassVar[bool] = False
    directx: ClassVar[bool] = False
    """Whether a normal map's green points south."""
    color_alpha: ClassVar[int | None] = None
    """The alpha that a colour map must have, if it has a meaning."""
    splat_files: ClassVar[dict[str, str]] = {}
    """The endings of the files in which it takes a splat map, if not in the RGBA one, by name."""
    script: ClassVar[str | None] = None
    """The file in this folder that places the plants in it."""
    units: ClassVar[float] = 1
    """The engine's units in one metre."""
    left_handed: ClassVar[bool] = False
    gltf_east: ClassVar[int] = 1
    """The x of the direction in a glTF file that it imports as east."""

    def sizes(self, counts: tuple[int, ...], across: int = 1) -> Sequence[int]:
        """The recommended sides of a tile, with so many tiles along each axis that has that side.

        Oblong tiles have it along one axis only, and `across` counts them along the other.
        """
        return range(2, LARGEST_FILE + 1)

    def fits(self, side: int, counts: tuple[int, ...]) -> bool:
        """Whether such a side imports with no padding or resampling."""
        return side in self.sizes(counts)

    def shorter_side(self, side: int, wanted: float, counts: tuple[int, int]) -> int | None:
        """An oblong tile's other side, near `wanted`. `counts` begins with that along `side`."""
        return max(round(wanted), 2)

    def tile_name(self, tile: tuple[int, int], counts: tuple[int, int]) -> str:
        """What a tile's files have at the end of their names."""
        return "" if counts == (1, 1) else f"_x{tile[0]}_y{tile[1]}"

    def numbers(self, measures: Measures) -> Numbers:
        """The values for the import dialog."""
        return {}

    def warnings(self, measures: Measures) -> Iterator[str]:
        """What the importer would get wrong, and how to avoid it."""
        return iter(())

    def clashes(self, stem: str, heights: Sequence[str], others: Collection[str]) -> Iterator[str]:
        """Warnings about the names of the height files, and of the `others` in their folder."""
        return iter(())

    def check_format(self, suffix: str, samples: tuple[int, int]) -> None:
        """Refuse a format that it takes for other shapes, but not for this one."""

    def from_origin(self, measures: Measures, x: Array, y: Array) -> tuple[Array, Array]:
        """The metres east and north of its origin, from those in the terrain's own space."""
        return x, y

    def axes(self, east: Array, north: Array, up: Array) -> tuple[Array, Array, Array]:
        """Its x, y and z."""
        return east, north, up

    def to_gltf(self, vectors: Array) -> Array:
        """Rows of east, north and up as a glTF file must hold them. That has y up, in metres."""
        turned: Array = vectors[:, [0, 2, 1]] * (self.gltf_east, 1, -self.gltf_east)
        return turned


def listed(names: Collection[str]) -> str:
    """Name the first of some files, and count the rest."""
    return f"{min(names)!r}" + f" and {len(names) - 1} more" * (len(names) > 1)
