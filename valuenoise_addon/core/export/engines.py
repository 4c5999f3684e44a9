"""What each engine takes, and the numbers that its import dialog asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..files.formats import FORMATS
from ..terrain.terrain import LARGEST_FILE


@dataclass(frozen=True)
class Scale:
    """The measures of an export, in metres. A 16-bit file spans `low` to `high`."""

    resolution: int
    tiles: tuple[int, int]
    spacing: float
    low: float
    high: float
    floats: bool


@dataclass(frozen=True)
class Engine:
    """`suffixes` has the usual format first, and `sizes` gives the sides that a tile may have."""

    suffixes: tuple[str, ...]
    dialog: Callable[[Scale], dict[str, Any]]
    sizes: Callable[[tuple[int, int]], Sequence[int]] = lambda tiles: range(2, LARGEST_FILE + 1)
    tile_name: str = "_x{}_y{}"
    shares_edges: bool = True
    south_first: bool = False
    directx: bool = False


def _unreal_sizes(tiles: tuple[int, int]) -> Sequence[int]:
    """Tiles lie side by side there, so the whole world must be whole components plus a sample."""
    if tiles == (1, 1):
        return (127, 253, 505, 1009, 2017, 4033, 8129)
    sections = (7, 15, 31, 63, 127, 255)
    return [
        side
        for side in range(2, 8193)
        if any(
            all(
                (count * side - 1) % quads == 0 and count * side <= 256 * quads + 1
                for count in tiles
            )
            for quads in sections
        )
    ]


def _unreal(scale: Scale) -> dict[str, Any]:
    return {
        "Scale X": scale.spacing * 100,
        "Scale Y": scale.spacing * 100,
        "Scale Z": (scale.high - scale.low) * 100 / 512,
        "Location Z": (scale.high + scale.low) * 50,
    }


def _unity(scale: Scale) -> dict[str, Any]:
    side = scale.spacing * (scale.resolution - 1)
    return {
        "Depth": "Bit 16",
        "Resolution": scale.resolution,
        "Byte Order": "Windows",
        "Flip Vertically": "off",
        "Terrain Size X": side,
        "Terrain Size Y": scale.high - scale.low,
        "Terrain Size Z": side,
        "Position Y": scale.low,
    }


def _godot(scale: Scale) -> dict[str, Any]:
    numbers: dict[str, Any] = {
        "Vertex Spacing": scale.spacing,
        "Import Scale": 1,
        "Height Offset": 0,
    }
    if not scale.floats:
        numbers |= {"R16 Range": [scale.low, scale.high], "R16 Size": [scale.resolution] * 2}
    if scale.tiles != (1, 1):
        numbers["Import Position, per tile"] = scale.spacing * (scale.resolution - 1)
    return numbers


# Saved operator settings hold an engine's index, so new ones go last.
ENGINES = {
    "none": Engine(tuple(FORMATS), lambda scale: {}),
    "unreal": Engine((".png", ".r16"), _unreal, _unreal_sizes, shares_edges=False, directx=True),
    "unity": Engine(
        (".raw",),
        _unity,
        lambda tiles: [2**n + 1 for n in range(5, 13)],
        tile_name="_{}_{}",
        south_first=True,
    ),
    "godot": Engine((".exr", ".r16"), _godot),
}
