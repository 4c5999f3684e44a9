"""All the settings of a piece of land. `Terrain` adds the ways to make and build them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import refusal
from ..noise import Noise
from ..settings import ListOf, Settings, group, setting
from ..settings.kinds import Flag, Number, Whole
from ..surveys.heightmap import Heightmap
from ..surveys.recorded import OptionalHeightmap
from .coast.settings import Coast
from .cover.biomes import Forest
from .cover.settings import Surface
from .guides.guide import MOST_GUIDES, Guide
from .settings import Erosion, History, Rock, Shape
from .water.settings import Water
from .window import sides

LARGEST_FILE = 16384
LARGEST_MESH = 4097
_SIDE = Whole(2, LARGEST_FILE, (17, 2049), f", or {LARGEST_MESH} for a mesh; Export tiles for more")


@dataclass(frozen=True)
class Description(Settings):
    """What the stages are made from."""

    noise: Noise = group(Noise(layers=8), "Describe the noise that the land is made from")
    size: float = setting(
        10, Number(1e-3, 1e7, soft=(1, 1000), length=True), "Set the whole world's longer side"
    )
    height: float = setting(
        2,
        Number(0, 1e6, soft=(0, 100), length=True),
        "Set the relief, from the lowest ground to the highest",
    )
    resolution: int = setting(513, _SIDE, "Set the number of samples along the longer side")
    sea_level: float = setting(
        0, Number(0, 2, soft=(0, 1)), "Flood the land to this share of its height"
    )
    seamless: bool = setting(False, Flag(), "Make opposite edges match, so that copies join")
    antialias: bool = setting(
        True, Flag(), "Fade out layers that are too fine to show. Turn off to match nodes exactly"
    )
    shape: Shape = group(Shape(), "Bend the noise and lay it over a large form")
    erosion: Erosion = group(Erosion(), "Carve valleys")
    rock: Rock = group(Rock(), "Cut crags, strata and terraces")
    surface: Surface = group(Surface(), "Colour the land")
    water: Water = group(Water(), "Fill lakes and rivers")
    guides: Sequence[Guide] = setting(
        (), ListOf(Guide, MOST_GUIDES), "Place mountains, valleys, lakes and other forms"
    )
    heightmap: Heightmap | None = setting(
        None, OptionalHeightmap(), "Start from these heights, in place of the noise"
    )
    forest: Forest = group(Forest(), "Choose what grows")
    history: History = group(History(), "Give the land beds of rock, districts, ice and fans")
    coast: Coast = group(Coast(), "Give the shore beaches, cliffs and a reef")
    surveyed_water: bool = setting(
        False, Flag(), "Fill the lakes that a heightmap has as level ground, and give its sea a bed"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.seamless and self.heightmap is not None:
            raise refusal("seamless", True, "a heightmap's edges don't match; turn it off")

    @property
    def aspect(self) -> float:
        """The side along y over the side along x."""
        return 1 if self.heightmap is None else self.heightmap.aspect

    @property
    def has_coast(self) -> bool:
        """Whether there is a sea, and its shore is to be shaped."""
        return bool(self.sea_level) and self.coast != Coast()

    @property
    def extent(self) -> tuple[float, float]:
        """The sides along x and y, in scene units."""
        x, y = sides(self.aspect)
        return self.size * x, self.size * y


def check_mesh_size(terrain: Description) -> None:
    """Refuse a terrain that is too large to be a mesh."""
    if terrain.resolution > LARGEST_MESH:
        reason = f"a mesh can have at most {LARGEST_MESH}; use Export for larger heightmaps"
        raise refusal("resolution", terrain.resolution, reason)
