"""The settings of an export."""

from dataclasses import dataclass

from ..settings import Settings, setting
from ..settings.kinds import Choice, Flag, Kind, Number, Several, Whole
from ..terrain.description import LARGEST_FILE
from ..terrain.window import Region, check_region
from .engines import ENGINES

WHOLE_LAND: Region = (0, 0, 1, 1)

# Saved operator settings hold a map's index, so new ones go last.
MAPS = (
    *("normal", "color", "splat"),
    *("height", "slope", "curvature", "flow", "wear", "sediment"),
    *("water", "forest", "water_height"),
    *("sand", "paved", "grass"),
)

_COUNT = Whole(1, 256, soft=(1, 16))


@dataclass(frozen=True)
class _RegionKind(Kind):
    """A region of the land. None stands for all of it."""

    is_data = True

    def check(self, name: str, value: object) -> Region:
        return check_region(WHOLE_LAND if value is None else value)

    def describe(self) -> str:
        return "u0, v0, u1, v1, each from 0 to 1"


@dataclass(frozen=True)
class Export(Settings):
    """How a terrain is written."""

    engine: str = setting(
        "none", Choice(tuple(ENGINES)), "Follow an engine's format, sizes and conventions"
    )
    resolution: int = setting(
        0,
        Whole(0, LARGEST_FILE, soft=(0, 8192)),
        "Set the samples along a tile's longer side, or 0 for the engine's size nearest the "
        "terrain's",
    )
    tiles_x: int = setting(1, _COUNT, "Cut the world into this many columns")
    tiles_y: int = setting(1, _COUNT, "Cut the world into this many rows")
    maps: tuple[str, ...] = setting((), Several(Choice(MAPS)), "Write these images too")
    region: Region = setting(
        WHOLE_LAND,
        _RegionKind(),
        "Write only this part, from its south-west corner to its north-east",
    )
    plants: bool = setting(
        False,
        Flag(),
        "Write the places and species of trees and rocks as CSV files",
        label="Trees and Rocks",
    )
    unit_scale: float = setting(1, Number(1e-9, 1e9), "Set the metres that one unit stands for")
    meshes: bool = setting(
        False, Flag(), "Write the water, and a light mesh of each species and rock, as .glb files"
    )
