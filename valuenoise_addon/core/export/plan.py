"""What an export will write, and where. Everything is checked here, before any work is done."""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..errors import ValueNoiseError, refusal
from ..files.formats import FORMATS
from ..surveys.readers.notes import notes_path
from ..terrain import Terrain
from ..terrain.land import EROSION_MASKS
from ..terrain.metres import metres_per_unit
from ..terrain.stages import has_inland_water, scale_of
from .contents import Contents
from .engines import ENGINES
from .layout import Tile, lay_out
from .meshes.catalogue import Prop, props_of
from .meshes.water import WaterSource
from .plants import ListedPlants
from .settings import Export

CROWDED_AREA, LARGEST_PLANTED_AREA = 1000, 10_000
"""The square kilometres of plants that get a warning, and the most that are listed in one run.

Each can hold 20,000 plants.
"""


@dataclass(frozen=True)
class ExportPlan:
    """A checked export, whose `path` has a format's ending."""

    terrain: Terrain
    contents: Contents
    path: Path
    companions: tuple[Path, ...] = ()
    """Other files that are being written at the same time."""
    forest: ListedPlants | None = None
    """The plants as an artist has them, in place of those that the settings would scatter."""
    water: WaterSource | None = None
    """Where the water of an edited terrain comes from."""

    @property
    def tiles(self) -> list[Tile]:
        return self.contents.layout.tiles

    @property
    def notes(self) -> Path:
        """Where the import numbers are saved."""
        return notes_path(self.path, self.path.stem)

    @property
    def water_source(self) -> WaterSource:
        return self.water or WaterSource(self.terrain)

    @property
    def props(self) -> dict[Path, Prop]:
        """The meshes of plants and rocks, by their files."""
        props = props_of(self.terrain) if self.contents.export.meshes else []
        return {self._beside(f"{prop.name}.glb"): prop for prop in props}

    @property
    def water_file(self) -> Path | None:
        terrain = self.water_source.terrain
        wanted = self.contents.export.meshes and (terrain.sea_level or has_inland_water(terrain))
        return self._beside("water.glb") if wanted else None

    @property
    def script(self) -> Path | None:
        """The importer that places the plants, for an engine that needs one."""
        name = self.contents.layout.engine.script
        return self._beside(name) if name and self.contents.export.plants else None

    @property
    def shared(self) -> list[Path]:
        """The files that belong to no one tile, but for the `notes`."""
        return [*filter(None, [self.script, self.water_file]), *self.props]

    def paths(self, tile: Tile) -> list[Path]:
        """One tile's height file, and then its other files."""
        return [self.path.with_name(self._name(tile, *file)) for file in self.contents.files]

    def check_tile(self, tile: Tile) -> Tile:
        """Refuse a tile that the world doesn't have."""
        if tuple(tile) not in self.tiles:
            last = "{} {}".format(*self.tiles[-1])
            raise refusal("tile", tuple(tile), f"this world's tiles run from 0 0 to {last}")
        return tile[0], tile[1]

    def check_planted_area(self, tiles: int) -> None:
        """Refuse to list more plants than a disk should be asked to hold."""
        area = planted_area(self.contents, self.terrain) * tiles
        if round(area) > LARGEST_PLANTED_AREA:
            raise ValueNoiseError(_too_many_plants(area))

    def warnings(self, span: tuple[float, float] | None = None) -> list[str]:
        """What the engine would get wrong. Until the heights' `span` is known, it is estimated."""
        layout, scale = self.contents.layout, scale_of(self.terrain)
        meant = (scale.low * scale.height, scale.high * scale.height)
        span = span or (meant if layout.counts == (1, 1) else scale.limits)
        heights = [self._name(tile, *self.contents.files[0]) for tile in self.tiles]
        measures = self.contents.measures(self.terrain, *span)
        found = [
            *layout.engine.warnings(measures),
            *layout.engine.clashes(self.path.stem, heights, self.neighbours() - set(heights)),
        ]
        if layout.land:
            found.append(
                "to fit whole regions, the files go on past the {} by {} samples that were asked "
                "for".format(*layout.land)
            )
        area = planted_area(self.contents, self.terrain) * len(heights)
        if round(area) > LARGEST_PLANTED_AREA:
            found.append(_too_many_plants(area))
        elif area > CROWDED_AREA:
            found.append(f"{area:.0f} km² of trees and rocks may take gigabytes; use a region")
        return found

    def _beside(self, ending: str) -> Path:
        return self.path.with_name(f"{self.path.stem}_{ending}")

    def _name(self, tile: Tile, content: str, suffix: str) -> str:
        layout = self.contents.layout
        return self.path.stem + content + layout.engine.tile_name(tile, layout.counts) + suffix

    def neighbours(self) -> set[str]:
        """The names in the output's folder, and those of the `companions` that go there."""
        names: set[str] = set()
        with contextlib.suppress(OSError, ValueError):  # writing will say what is wrong with it
            folder = self.path.parent.resolve()
            names.update(path.name for path in self.companions if path.parent.resolve() == folder)
            names.update(path.name for path in folder.iterdir() if path.name[0] != ".")
        return names


def planted_area(contents: Contents, terrain: Terrain) -> float:
    """The square kilometres of one tile whose plants are listed."""
    kilometre = 1000 * contents.export.unit_scale / metres_per_unit(terrain.size)
    whole = math.prod(contents.measures(terrain, 0, 1).extent) / kilometre**2
    return whole / math.prod(contents.layout.counts) * contents.export.plants


def _too_many_plants(area: float) -> str:
    return (
        f"the land covers {area:.0f} km², but one run lists the trees and rocks of at most "
        f"{LARGEST_PLANTED_AREA}; use a region, or a tile at a time"
    )


def make_plan(
    terrain: Terrain, path: Path, export: Export, companions: Iterable[Path] = ()
) -> ExportPlan:
    """Check an export against its terrain and its engine."""
    path = _with_format(path, export)
    has_run_off = terrain.erosion.amount or terrain.erosion.gullies or terrain.heightmap
    for name in export.maps:
        if name in EROSION_MASKS and not has_run_off:
            raise refusal(
                "a map", name, "only erosion makes that; raise its amount or leave it out"
            )
    layout = lay_out(terrain, export)
    layout.engine.check_format(path.suffix.lower(), layout.samples)
    return ExportPlan(terrain, Contents(export, layout, path.suffix), path, tuple(companions))


def _with_format(path: Path, export: Export) -> Path:
    suffixes = ENGINES[export.engine].suffixes
    if not path.name:
        raise refusal("the output", str(path), "it must name a file")
    if not path.suffix:
        return path.with_suffix(suffixes[0])
    if path.suffix.lower() not in suffixes:
        any_format = len(suffixes) == len(FORMATS)
        who = "heights are written as" if any_format else f"{export.engine} takes"
        raise ValueNoiseError(f"the output is {str(path)!r}, but {who} {' or '.join(suffixes)}")
    return path
