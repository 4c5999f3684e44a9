"""Unreal Engine's Landscape, by Import from File."""

import functools
import math
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePath

from ...arrays import Array
from ...errors import refusal
from ...terrain.cover.surface import SPLAT
from ...terrain.description import LARGEST_FILE
from .engine import Engine, Measures, Numbers, listed

SECTIONS = (255, 127, 63, 31, 15, 7)
COMPONENTS = tuple(quads * sections for quads in SECTIONS for sections in (2, 1))
"""The quads along a component's side. A landscape is whole components and one more sample."""
MOST_COMPONENTS = 256
RECOMMENDED = (127, 253, 505, 1009, 2017, 4033, 8129)
LARGEST_RECOMMENDED_TILE = 8192

HEIGHT_RANGE = 512
"""The units that 16 bits span before they are scaled."""

MOST_STRETCH = 0.25
"""How far from square a cell may be. More allows larger components, which draw faster."""


def _is_whole(samples: int, quads: int) -> bool:
    return (samples - 1) % quads == 0 and 1 < samples <= MOST_COMPONENTS * quads + 1


def _components(side: int, counts: tuple[int, ...], among: Sequence[int]) -> list[int]:
    return [quads for quads in among if all(_is_whole(n * side, quads) for n in counts)]


@functools.lru_cache(maxsize=8)
def _tile_sizes(counts: tuple[int, ...], across: int) -> list[int]:
    # No multiple of `across` is one more than whole components if the two share a factor.
    among = [quads for quads in SECTIONS if math.gcd(quads, across) == 1]
    sides = range(2, LARGEST_RECOMMENDED_TILE + 1)
    return [side for side in sides if _components(side, counts, among)]


class Unreal(Engine):
    """Tiles lie side by side, and only the whole world must fit."""

    suffixes = (".png", ".r16")
    shares_edges = False
    directx = left_handed = True
    splat_files = {f"splat_{layer}": ".png" for layer in SPLAT}
    units = 100

    def sizes(self, counts: tuple[int, ...], across: int = 1) -> Sequence[int]:
        return RECOMMENDED if max(*counts, across) == 1 else _tile_sizes(counts, across)

    def fits(self, side: int, counts: tuple[int, ...]) -> bool:
        return bool(_components(side, counts, COMPONENTS))

    def shorter_side(self, side: int, wanted: float, counts: tuple[int, int]) -> int | None:
        nearest, middle = None, max(round(wanted), 2)
        for quads in _components(side, counts[:1], COMPONENTS):
            near = range(max(middle - quads, 2), min(middle + quads, LARGEST_FILE) + 1)
            if fitting := [other for other in near if _is_whole(counts[1] * other, quads)]:
                nearest = min(fitting, key=lambda other: abs(other - wanted))
                if abs(nearest - wanted) <= MOST_STRETCH * wanted:
                    break
        return nearest

    def numbers(self, measures: Measures) -> Numbers:
        return {
            "Scale X": measures.spacing[0] * self.units,
            "Scale Y": measures.spacing[1] * self.units,
            "Scale Z": (measures.high - measures.low) * self.units / HEIGHT_RANGE,
            "Location Z": (measures.high + measures.low) * (self.units / 2),
        }

    def clashes(self, stem: str, heights: Sequence[str], others: Collection[str]) -> Iterator[str]:
        suffix = PurePath(heights[0]).suffix
        taken = {name.removesuffix(suffix).lower() + ".json" for name in heights}
        if suffix.lower() == ".r16" and (found := [n for n in others if n.lower() in taken]):
            yield (
                f"Unreal would read {listed(found)} as the size of the heightmap beside it, "
                "and fail; rename or move that file"
            )
        if len(heights) == 1:
            return
        if number := re.search(r"[uvxy]-?\d+", stem):
            yield f"Unreal would take the {number[0]!r} in {stem!r} for a tile's number; rename it"
        tile = re.compile(rf"{re.escape(stem)}_x\d+_y\d+{re.escape(suffix)}")
        if strays := [name for name in others if tile.fullmatch(name)]:
            yield f"Unreal would add {listed(strays)} to this world; remove the older tiles"

    def check_format(self, suffix: str, samples: tuple[int, int]) -> None:
        if suffix == ".r16" and samples[0] != samples[1]:
            raise refusal("the format", suffix, "Unreal takes such a file for a square; use .png")

    def from_origin(self, measures: Measures, x: Array, y: Array) -> tuple[Array, Array]:
        """The landscape is centred on its Location."""
        east, north = measures.from_corner(x, y)
        return east - measures.extent[0] / 2, north - measures.extent[1] / 2

    def axes(self, east: Array, north: Array, up: Array) -> tuple[Array, Array, Array]:
        return east, -north, up
