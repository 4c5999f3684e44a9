"""What the files of an export hold. It has no paths, so a worker on any system can use it."""

from dataclasses import dataclass

from ..files.formats import FORMATS, Format
from ..terrain import Terrain
from ..terrain.window import Window, sides
from .engines import Measures
from .layout import Layout, Tile
from .settings import Export


@dataclass(frozen=True)
class Contents:
    """An export's settings, its tiles, and the ending of its height files."""

    export: Export
    layout: Layout
    suffix: str

    @property
    def format(self) -> type[Format]:
        """The format of the height files."""
        return FORMATS[self.suffix.lower()]

    @property
    def south_first(self) -> bool:
        """The row order of the height files. Tiles count from the row that is stored first."""
        return self.layout.engine.south_first or not self.format.top_first

    @property
    def images(self) -> dict[str, str]:
        """The ending of each image that goes with the heights, by its name."""
        images = dict.fromkeys(self.export.maps, ".png")
        if "splat" in images:
            images |= self.layout.engine.splat_files
        if "water_height" in images and self.format.floats:
            images["water_height"] = ".exr"
        return images

    @property
    def files(self) -> list[tuple[str, str]]:
        """What each of a tile's files adds to the name, and its ending. The heights come first."""
        images = [(f"_{name}", suffix) for name, suffix in self.images.items()]
        tables = [("_plants", ".csv"), ("_species", ".csv")] * self.export.plants
        return [("", self.suffix), *images, *tables]

    def samples_of(self, image: str) -> tuple[int, int]:
        """The columns and rows of one of the `images`."""
        (columns, rows), fewer = self.layout.samples, image == "splat_alphamap"
        return columns - fewer, rows - fewer

    def window(self, tile: Tile) -> Window:
        """The samples of one tile."""
        row = tile[1] if self.south_first else self.layout.counts[1] - 1 - tile[1]
        return self.layout.window(tile[0], row)

    def measures(self, terrain: Terrain, low: float, high: float) -> Measures:
        """The export in metres, with files that span `low` to `high` in the terrain's units."""
        world, unit = self.layout.world, self.export.unit_scale
        size = float(f"{terrain.size * unit:.9g}")  # 200000 times 0.01 is 2000, to the last bit
        x, y = (size * side for side in sides(terrain.aspect))
        dx, dy = x / world.counts[0], y / world.counts[1]
        if self.layout.engine.square_cells or abs(dx - dy) < 1e-7 * dx:
            dx = dy = float(f"{dx:.8g}") if world.counts[0] % 1 else dx
        return Measures(
            samples=self.layout.samples,
            tiles=self.layout.counts,
            spacing=(dx, dy),
            extent=(dx * (len(world.columns) - 1), dy * (len(world.rows) - 1)),
            corner=((self.export.region[0] - 0.5) * x, (self.export.region[1] - 0.5) * y),
            size=size,
            low=low * unit,
            high=high * unit,
            floats=self.format.floats,
        )
