"""The land and the water around a terrain, out to the horizon."""

from dataclasses import dataclass, replace

import numpy as np

from ... import portable
from ...arrays import Array, blocks, smoothstep
from ...raster import blur, resample
from ...steps import Steps, part
from ..cover.forest import Spot, trees
from ..land import EROSION_MASKS
from ..metres import metres_per_unit
from ..stages import habitat_of, pipeline_of, source_of, window_of
from ..terrain import Terrain
from ..water.sheets import LAKE, SEA, WaterMesh
from ..window import Window
from .loops import Loops, rim, slope_of
from .outlets import Outlets, sheet
from .patch import POSITION, UV, Patch, Planes
from .quilt import Quilt, without_landmarks

HORIZON, FEWEST_SIDES = 64_000, 6  # The surroundings reach the further of these metres and sides.
MOST_SAMPLES = 513  # A finer terrain is quilted from a copy of this size.
BAND = 24  # Loops that are made at a time.

RANGES = (0.7, 0.3)  # The frequency, to a side, of ranges and lowlands, and how much they differ.
SEA_FLOOR = 0.08  # The least depth of the open sea, as a share of Height.
SETTLING = 9  # The rim's widest forms last for about one over so many sides.
FADE = 0.012  # Its masks and paint last for this share of a side.
WET_HEIGHT = 0.008  # The share of Height over which the `wet` mask goes from 0 to 1.
FAR_FLOW = 0.5  # The most flow that is copied. More would paint rivers that lead nowhere.

_QUILTED = (*EROSION_MASKS, "curvature", "sand")

ORIGIN = "origin"
"""The field that numbers the terrain's vertex from which each vertex was mostly copied."""


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The land, whose first vertices are those of the terrain's rim, and any water on it."""

    land: Patch
    water: WaterMesh | None


def reach(terrain: Terrain) -> float:
    """How far the surroundings go beyond the terrain's edge, in scene units."""
    return max(HORIZON / metres_per_unit(terrain.size), FEWEST_SIDES * terrain.size)


def surroundings(terrain: Terrain, mesh: Planes) -> Steps[Surroundings]:
    """The surroundings of a terrain whose mesh has these attributes."""
    positions, seed = mesh[POSITION], source_of(terrain).helper(41, 1).seed
    loops = Loops.around(positions, reach(terrain) / terrain.size, seed)
    water = yield from part(_rim_water(terrain), 0, 0.1)
    flow = rim(mesh["flow"][0]) if "flow" in mesh else np.zeros_like(water)
    sea = terrain.sea_level * terrain.height if terrain.sea_level else -np.inf
    outlets = Outlets.find(loops, rim(positions[2]), water, flow, sea)
    far = yield from part(_quilted(terrain, mesh, loops, seed), 0.1, 0.6)
    heights = _joined(terrain, far.pop(POSITION)[0], positions, outlets)
    yield 0.65
    ground = np.stack([loops.x, loops.y, heights])
    levels = np.fmax(outlets.inland_levels(), np.float32(sea))
    far |= yield from part(_measured(terrain, loops, heights, levels, "forest" in mesh), 0.65, 0.8)
    extent = np.array(terrain.extent, np.float32)[:, None, None]
    fields, near = {}, smoothstep(FADE, 0, loops.distance)
    held = np.maximum(near, outlets.held())
    for name, planes in mesh.items():
        if name in (POSITION, UV):
            values = ground if name == POSITION else ground[:2] / extent + 0.5
        else:
            feet = np.stack([loops.at_feet(line) for line in rim(planes)])[:, None]
            values = far.get(name, np.float32(0))
            values = values + (held if name in far and name in _QUILTED else near) * (feet - values)
        fields[name] = np.hstack([rim(planes), values[:, 1:].reshape(len(planes), -1)])
        yield 0.8 + 0.1 * len(fields) / len(mesh)
    fields[ORIGIN] = _origins(far[ORIGIN], loops, *positions.shape[1:])[None]
    sheets = [sheet(terrain, ground, outlets.inland_levels(), LAKE)] if (water > sea).any() else []
    yield 0.95
    if terrain.sea_level:  # it is level, so half the vertices each way will do
        coarse = ground[:, ::2, ::2]
        sheets.append(sheet(terrain, coarse, np.full_like(coarse[2], sea), SEA))
    sheets = [each for each in sheets if len(each.faces)]
    return Surroundings(Patch(fields, loops.faces()), WaterMesh.joined(sheets) if sheets else None)


def _rim_water(terrain: Terrain) -> Steps[Array]:
    """The height of the water at the rim's vertices, or NaN."""
    prepared, whole = (yield from pipeline_of(terrain).prepare()), window_of(terrain)
    levels = np.empty(whole.shape, np.float32)
    for end in np.s_[:1], np.s_[-1:]:
        for rows, columns in (end, np.s_[:]), (np.s_[:], end):
            strip = replace(whole, rows=whole.rows[rows], columns=whole.columns[columns])
            levels[rows, columns] = (yield from part(prepared.land(strip), 1, 1)).water
    return rim(levels)


def _quilted(terrain: Terrain, mesh: Planes, loops: Loops, seed: int) -> Steps[dict[str, Array]]:
    """The heights, under the name of the positions, and the masks that only erosion can give."""
    wanted = {POSITION: mesh[POSITION][2:]} | {n: mesh[n] for n in _QUILTED if n in mesh}
    if terrain.has_coast or not terrain.history.dunes:
        wanted.pop("sand", None)  # beaches would lie far from any water, and a guide's is its own
    lines = Window.whole(min(terrain.resolution, MOST_SAMPLES), terrain.aspect).lines()
    planes = [plane for each in wanted.values() for plane in each]
    source = np.stack([resample(plane, *lines, wrap=False, cubic=False) for plane in planes])
    if terrain.has_coast:
        _fill_sea(source[0], terrain.sea_level * terrain.height)
    quilt, cells, blurred = Quilt.of(source[0], seed), max(source.shape[1:]) - 1, 1
    origins = np.empty((2, *loops.x.shape), np.float32)
    source[0] = without_landmarks(source[0])
    ranges = source_of(terrain.replace(seamless=False)).helper(42, RANGES[0], 2)
    base = np.float32(max(float(source[0].min()), terrain.sea_level * terrain.height))
    made = np.empty((len(planes), *loops.x.shape), np.float32)
    steps = np.gradient(loops.distance[:, 0]) * cells
    for band in blocks(len(steps), BAND):
        if steps[band.start] > 6 * blurred:  # detail between the vertices would only be noise
            source[0], blurred = blur(source[0], False, blurred), 2 * blurred
        x, y = loops.x[band] / loops.side, loops.y[band] / loops.side
        made[:, band], origins[:, band] = quilt.read(source, x, y)
        taller = RANGES[1] * ranges.sample(np.stack([x, y], axis=-1), signed=True)
        made[0, band] += taller * (made[0, band] - base)
        yield band.stop / len(steps)
    pieces = np.split(made, np.cumsum([len(each) for each in wanted.values()])[:-1])
    far = dict(zip(wanted, pieces, strict=True)) | {ORIGIN: origins}
    return far | ({"flow": np.minimum(far["flow"], FAR_FLOW)} if "flow" in far else {})


def _fill_sea(heights: Array, sea: float) -> None:
    """Turn a coast's sea and shore into plain land, so that no cliff is copied inland."""
    if not (dry := heights > sea).any():
        return
    spread = blur((~dry).astype(np.float32), False, max(heights.shape) // 32)
    filled = np.maximum(smoothstep(0, 0.3, spread), ~dry)
    heights += filled * (np.float32(portable.mean(heights[dry])) - heights)


def _origins(shares: Array, loops: Loops, rows: int, columns: int) -> Array:
    """Places in shares of the terrain's sides as its vertices. Near the rim they are the rim's."""
    own = rim(np.arange(rows * columns).reshape(rows, columns))
    column, row = np.rint(shares * np.array([columns - 1, rows - 1])[:, None, None]).astype(int)
    feet = own[np.rint(loops.feet).astype(int) % len(own)]
    numbers = np.where(loops.distance < FADE / 2, feet, row * columns + column)
    return np.array(np.concatenate([own, numbers[1:].ravel()]), np.int32)


def _joined(terrain: Terrain, heights: Array, positions: Array, outlets: Outlets) -> Array:
    """The quilt's heights, made to meet the rim with its slope, and to let its water out."""
    loops, lowest = outlets.loops, positions[2].min()
    if terrain.sea_level:
        lowest = min(lowest, outlets.sea - SEA_FLOOR * terrain.height)
    heights = outlets.opened(heights, lowest)
    rows, columns = (np.clip(np.arange(count), 1, count - 2) for count in positions.shape[1:])
    step = rim(positions) - rim(positions[:, rows][:, :, columns])
    slope = loops.at_feet(step[2] / np.maximum(np.hypot(step[0], step[1]), 1e-9 * loops.side))
    kink = slope * loops.side - (heights[1] - heights[0]) / loops.spacing
    heights = np.maximum(heights + _dying_away(loops, outlets.ground - heights[0], kink), lowest)
    heights += outlets.held() * (outlets.profile(terrain.height) - heights)
    return np.asarray(heights, np.float32)


def _dying_away(loops: Loops, gap: Array, kink: Array) -> Array:
    """A surface that starts with this height and slope, and relaxes as a thin plate would.

    Each wave along the rim, of wavenumber k, goes on as (a + b·d)·exp(−k·d). So a gully ends
    within its own width, and a range within its own.
    """
    count, distance = len(gap), loops.distance.astype(float)
    decay = 2 * np.pi * np.arange(count // 2 + 1) / (count * loops.spacing) + SETTLING
    height, slope = portable.rfft(gap), portable.rfft(kink)
    waves = (height + distance * (slope + decay * height)) * portable.exp(
        -np.minimum(decay * distance, 50)
    )
    return portable.irfft(waves, count)


def _measured(
    terrain: Terrain, loops: Loops, heights: Array, levels: Array, wooded: bool
) -> Steps[dict[str, Array]]:
    """The masks that follow from the shape and the water."""
    relief = np.float32(max(terrain.height, 1e-9 * terrain.size))
    masks = {
        "height": np.clip(heights / relief, 0, 1),
        "slope": slope_of(loops.x, loops.y, heights),
        "wet": np.clip(0.5 + (levels - heights) / (WET_HEIGHT * relief), 0, 1),
        "water": (levels > heights).astype(np.float32),
    }
    if wooded:
        habitat, masks["forest"] = habitat_of(terrain), np.zeros_like(heights)
        for band in blocks(len(heights), BAND):
            height, slope, wet = (masks[name][band] for name in ("height", "slope", "wet"))
            # Where the noise at its highest would give no trees, it is not worked out.
            some = trees(Spot(height, slope, wet, 0, 1), habitat) > 0
            places = np.stack([loops.x[band][some], loops.y[band][some]], -1)
            places += np.divide(terrain.extent, 2)
            if farms := habitat.farms:
                patch = farms.woodiness(loops.x[band][some], loops.y[band][some])
            else:
                patch = habitat.patches().sample(places * (habitat.kilometres / terrain.size))
            spot = Spot(height[some], slope[some], wet[some], 0, patch)
            masks["forest"][band][some] = trees(spot, habitat)
            yield band.stop / len(heights)
    return masks
