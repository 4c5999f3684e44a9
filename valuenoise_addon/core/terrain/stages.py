"""The one list of stages, and the pipeline and the window that a terrain's settings ask for."""

from collections.abc import Iterator

from ..noise.noise import tiling
from .build import Pipeline
from .coast.cutting import CutCoast, LayBars
from .coast.settings import Seaside
from .coast.shoreline import TraceShoreline
from .cover.deposits import MaskBeds, MaskVolcanic
from .cover.forest import Habitat, MaskForest
from .cover.masks import MeasureMasks
from .cover.sand import with_sand
from .description import Description
from .dunes.stages import HeapDunes, SpreadSand
from .erosion.erode import grid_for
from .erosion.geology import Geology
from .erosion.gullies import gullied
from .erosion.models import model_for, uneroded
from .erosion.rock import CutRock
from .erosion.traces import ReadErosionMasks
from .guides.directing import FollowGuides
from .guides.guide import check_guides, levels_of
from .guides.paths import PlacedGuide, placed
from .guides.paving import Pave
from .metres import metres_per_unit
from .scale import Beaches, Scale
from .sources.bedrock import Bedrock
from .sources.heightmap import HeightmapSource
from .sources.source import ReadHeights, Source, SpareProtected
from .stage import Stage, WindowStage, WorldStage
from .water.basins import SinkBasins
from .water.flooding import FloodSurveyed
from .water.shores import FitShores, Flood
from .water.surveyed import DeepenLakes
from .water.waters import GUIDES_THAT_DRAIN, GUIDES_WITH_WATER, FindWater
from .window import Grid, Region, Window

GULLIED_GRID = 512
"""With gullies, the world has this grid at every resolution, so all its windows are one land."""


def stages(terrain: Description) -> Iterator[Stage]:
    """Every stage that this terrain passes through, in order."""
    check_guides(terrain.guides, terrain.extent, terrain.height)
    source = source_of(terrain)
    model = model_for(source, terrain.erosion, terrain.history)
    later = list(_guides_and_water(terrain, source))
    if later or model is not uneroded:  # otherwise each window reads the source itself
        yield from model(source, terrain.erosion, terrain.history)
    yield from later
    yield from with_sand(list(_window_stages(terrain, source, eroded=model is not uneroded)))
    if terrain.forest.biome != "auto":
        yield MaskForest(habitat_of(terrain))


def _guides_and_water(terrain: Description, source: Source) -> Iterator[WorldStage]:
    """The stages after erosion that need the whole world."""
    erosion, water = terrain.erosion.replace(gullies=0), terrain.water
    if water.lakes:
        sinking = SinkBasins(source, water.lakes, terrain.sea_level)
        yield DeepenLakes() if terrain.heightmap else sinking
    if terrain.heightmap and terrain.surveyed_water:
        yield FloodSurveyed(terrain.heightmap, terrain.sea_level)
    if _has_dunes(terrain):
        amount, metre = terrain.history.dunes, _metre(terrain)
        yield SpreadSand(source, amount, terrain.sea_level, _steepness(terrain), metre)
    if landforms := tuple(guide for guide in _guides(terrain) if guide.is_landform):
        if terrain.heightmap and not erosion.amount:  # a survey is eroded, so its guides must be
            erosion = erosion.replace(amount=1)
        geology = Geology.of(terrain.history)
        yield FollowGuides(
            source, landforms, erosion, geology, _steepness(terrain), _metre(terrain)
        )
    if terrain.has_coast:
        yield TraceShoreline(source, _seaside(terrain))
    if has_inland_water(terrain):  # its levels allow for the later stages that move whole slopes
        terraces = terrain.rock.replace(crags=0, strata=0)
        later = (*[CutRock(source, terraces)] * bool(terraces.terraces), *_beaches(terrain))
        kinds = GUIDES_WITH_WATER + GUIDES_THAT_DRAIN
        springs = tuple(guide for guide in _guides(terrain) if guide.kind in kinds)
        flats, looping = _paving(terrain, ("flat",)), terrain.history.plains
        yield FindWater(water, terrain.sea_level, springs, later, flats, looping=looping)


def _window_stages(terrain: Description, source: Source, eroded: bool) -> Iterator[WindowStage]:
    """The stages that work on any window: gullies, rock, shores, pads and masks."""
    gullies, rock = terrain.erosion.gullies, terrain.rock
    if gullies:
        yield from gullied(source, rock, known_cells(terrain), gullies, _steepness(terrain))
    else:
        yield ReadHeights(source)
        if rock.crags or rock.strata or rock.terraces:
            yield CutRock(source, rock)
    if _has_dunes(terrain):
        yield HeapDunes(source, _steepness(terrain), _metre(terrain))
    yield from _beaches(terrain)
    if source.protection is not None:
        yield SpareProtected(source)
    if has_inland_water(terrain):
        yield FitShores(source)
        if terrain.coast.beaches:
            yield LayBars(source, _seaside(terrain))
    if paving := _paving(terrain, ("flat", "trail")):
        yield paving
    if has_inland_water(terrain) or terrain.sea_level:
        yield Flood(terrain.sea_level)
    yield scale_of(terrain)
    yield MeasureMasks(terrain.size, terrain.height)
    if eroded and not gullies:
        yield ReadErosionMasks()
    if _has_guide(terrain, "volcano"):
        yield MaskVolcanic()
    if _has_guide(terrain, "plateau", "canyon"):
        yield MaskBeds()


def _guides(terrain: Description) -> tuple[PlacedGuide, ...]:
    return placed(terrain.guides, terrain.extent, terrain.height)


def _paving(terrain: Description, kinds: tuple[str, ...]) -> Pave | None:
    guides = tuple(guide for guide in _guides(terrain) if guide.kind in kinds)
    measures = _steepness(terrain), _metre(terrain)
    return Pave(source_of(terrain), guides, *measures) if guides else None


def _has_guide(terrain: Description, *kinds: str) -> bool:
    return any(guide.kind in kinds for guide in terrain.guides)


def _has_dunes(terrain: Description) -> bool:
    return bool(terrain.history.dunes) or _has_guide(terrain, "dunes")


def _metre(terrain: Description) -> float:
    """A real metre, in the world's side."""
    return 1 / (terrain.size * metres_per_unit(terrain.size))


def _steepness(terrain: Description) -> float:
    return terrain.height / terrain.size


def has_inland_water(terrain: Description) -> bool:
    """Whether its settings or its guides ask for lakes or rivers."""
    guided = _has_guide(terrain, *GUIDES_WITH_WATER)
    surveyed = terrain.heightmap and terrain.surveyed_water
    return bool(terrain.water.lakes or terrain.water.streams or guided or surveyed)


def _seaside(terrain: Description) -> Seaside:
    metres = metres_per_unit(terrain.size)
    return Seaside(terrain.coast, terrain.sea_level, terrain.size * metres, terrain.height * metres)


def _beaches(terrain: Description) -> tuple[WindowStage, ...]:
    """A heightmap that isn't eroded keeps its own shores, unless it is given a coast."""
    if terrain.has_coast:
        return (CutCoast(source_of(terrain), _seaside(terrain)),)
    as_surveyed = terrain.heightmap and not terrain.erosion.amount
    return (Beaches(terrain.sea_level),) if terrain.sea_level and not as_surveyed else ()


def known_cells(terrain: Description) -> int:
    """The grid on which the land's own detail ends, and that of gullies begins."""
    if terrain.heightmap is None:
        return GULLIED_GRID
    least = GULLIED_GRID if terrain.erosion.amount else GULLIED_GRID // 4
    return max(max(terrain.heightmap.samples) - 1, least)


def habitat_of(terrain: Description) -> Habitat:
    """All that decides where plants grow."""
    measures = {"size": terrain.size, "height": terrain.height, "seamless": terrain.seamless}
    return Habitat.of(
        terrain.forest, terrain.surface, terrain.sea_level, seed=terrain.noise.seed, **measures
    )


def source_of(terrain: Description) -> Source:
    """All that decides the land before erosion."""
    seed = terrain.noise.seed
    if terrain.heightmap is not None:
        return HeightmapSource(seed, False, terrain.heightmap, terrain.antialias)
    noise = tiling(terrain.noise) if terrain.seamless else terrain.noise
    return Bedrock(seed, terrain.seamless, noise, terrain.shape, terrain.antialias)


def scale_of(terrain: Description) -> Scale:
    """The terrain's measures. Guides beyond 0 to Height widen its range."""
    levels = [z / terrain.height for guide in terrain.guides for z in levels_of(guide)]
    return Scale(terrain.height, min([0, *levels]), max([1, *levels]))


def window_of(terrain: Description, region: Region | None = None) -> Window:
    """The samples that a build gives."""
    if region is None:
        return Window.whole(terrain.resolution, terrain.aspect)
    return Window.on(region, terrain.resolution, terrain.aspect)


def pipeline_of(terrain: Description, resolution: float = 0) -> Pipeline:
    """The terrain's stages, on the grid that serves its own resolution or the given one."""
    cells = GULLIED_GRID if terrain.erosion.gullies else grid_for(resolution or terrain.resolution)
    return Pipeline(tuple(stages(terrain)), Grid(cells, terrain.aspect, terrain.seamless))
