"""Finds where a photographer would stand: tries many places, and scores the picture from each."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import portable
from ..arrays import Array, blocks, smoothstep
from ..raster import blur
from ..steps import Steps
from ..terrain.cover.forest import Habitat, forest_mask
from ..terrain.land import Land
from ..terrain.window import Window, sides
from .scatter import TREES, scatter
from .sight import BEARINGS, Panorama, Topography, panorama, sunlit
from .sky import Sky, sun_elevation

SENSOR = (36, 20.25)
"""The frame in millimetres: Blender's sensor, at 16 by 9."""

FRAMINGS = ((24, 0.36), (32, 0.36), (45, 0.38), (30, 0.48))
"""Each is a focal length, and how far up the frame the eye's own level lies."""

OVER_WATER, OVER_LAND = (7, 24), (28, 60)
"""The eye's heights in metres. On land it clears the trees, and crags too fine for the mesh."""

PLACES = 130
"""How many places are tried at the water's edge, and as many elsewhere."""

MOST_VIEWS = 8
SUN_ANGLES = tuple(map(math.radians, (-115, -90, 90, 115)))
"""Where the sun may stand, from straight ahead."""


@dataclass(frozen=True)
class Viewpoint:
    """A camera in the terrain's own space. Bearings are in radians, clockwise from +Y."""

    eye: tuple[float, float, float]
    bearing: float
    pitch: float
    lens: float
    sun_bearing: float
    """The side from which the view is best lit."""

    @property
    def gaze(self) -> tuple[float, float, float]:
        """The direction in which it looks."""
        level = math.cos(self.pitch)
        return math.sin(self.bearing) * level, math.cos(self.bearing) * level, math.sin(self.pitch)


def viewpoints(habitat: Habitat, land: Land, window: Window) -> Steps[list[Viewpoint]]:
    """The best views of the whole land, best first, and no two alike. There is at least one."""
    relief = relief_of(habitat, land, window)
    eyes = _eyes(relief, np.random.default_rng(habitat.seed))
    scores = np.empty((len(eyes), len(FRAMINGS), BEARINGS), np.float32)
    lowest, span = relief.surface.min(), max(float(np.ptp(relief.surface)), 1e-9)
    for batch in blocks(len(eyes), 16):
        yield 0.8 * batch.start / len(eyes)
        around = panorama(relief, eyes[batch])
        loft = smoothstep(0.45, 0.9, (around.z - lowest) / span)
        for index, framing in enumerate(FRAMINGS):
            scores[batch, index] = _appeal(relief, around, loft, *framing)

    found: list[Viewpoint] = []
    bearings = np.arange(BEARINGS) * math.tau / BEARINGS
    while len(found) < MOST_VIEWS and np.isfinite(scores.max()):
        yield 0.8 + 0.2 * len(found) / MOST_VIEWS
        place, index, ray = map(int, np.unravel_index(scores.argmax(), scores.shape))
        (lens, level), bearing = FRAMINGS[index], float(bearings[ray])
        x, y, z = eyes[place].tolist()
        z = max(z, _above_trees(habitat, land, window, eyes[place], bearing))
        eye = (x * habitat.metre, y * habitat.metre, z * habitat.metre)
        pitch = math.atan((0.5 - level) * SENSOR[1] / lens)
        found.append(Viewpoint(eye, bearing, pitch, lens, _best_sun(relief, eyes[place], ray)))
        near = np.hypot(eyes[:, 0] - x, eyes[:, 1] - y) < 0.14 * max(relief.extent)
        alike = near[:, None, None] & (portable.cos(bearings - bearing) > 0.5)
        scores = np.where(alike, -np.inf, scores)
    return found


def is_clear(habitat: Habitat, land: Land, window: Window, view: Viewpoint) -> bool:
    """Whether a camera is still above the land and its trees, with nothing just before it."""
    relief, eye = relief_of(habitat, land, window), np.array(view.eye) / habitat.metre
    around, ray = panorama(relief, eye[None]), round(view.bearing / math.tau * BEARINGS)
    ahead = around.horizon[0, ray % BEARINGS, around.distance < max(relief.extent) * 0.06]
    trees = _above_trees(habitat, land, window, eye, view.bearing)
    return bool(eye[2] > max(relief.level(eye[:1], eye[1:2])[0] + 3, trees - 1) and ahead[-1] < 0.1)


def relief_of(habitat: Habitat, land: Land, window: Window) -> Topography:
    """The land with its water and its woods, in real metres."""
    flooded = land.water > land.heights
    surface = np.where(flooded, land.water, land.heights)
    if habitat.sea_level:
        sea = np.float32(habitat.sea_level * habitat.height)
        flooded, surface = flooded | (surface < sea), np.maximum(surface, sea)
    woods = smoothstep(0.05, 0.4, forest_mask(habitat, land.masks, window)) * ~flooded
    x, y = (side * habitat.size / habitat.metre for side in sides(window.aspect))
    return Topography((x, y), surface / habitat.metre, flooded, woods * habitat.tree_height)


def _eyes(relief: Topography, random: np.random.Generator) -> Array:
    """Places near shores and anywhere else, away from the edge, at each of the eye's heights."""
    x, y = (random.uniform(-0.42, 0.42, 60 * PLACES) * side for side in relief.extent)
    index = relief.index(x, y)
    water = blur(relief.flooded.astype(np.float32), False, len(relief.flooded) // 60).take(index)
    shore = np.flatnonzero((water > 0.12) & (water < 0.9))[:PLACES]
    chosen = np.union1d(shore, np.arange(2 * PLACES - len(shore)))
    x, y, afloat = x[chosen], y[chosen], relief.flooded.take(index[chosen]) & (water[chosen] > 0.3)
    level = relief.level(x, y)
    heights = (np.where(afloat, *pair) for pair in zip(OVER_WATER, OVER_LAND, strict=True))
    return np.concatenate([np.stack([x, y, level + height], axis=-1) for height in heights])


def _appeal(relief: Topography, around: Panorama, loft: Array, lens: float, level: float) -> Array:
    """A score for the picture along each bearing from each eye. `loft` is 1 on high ground."""
    # How far up the frame each ray has been filled, and so the share that each sample takes.
    filled = np.clip(around.horizon * np.float32(lens / SENSOR[1]) + np.float32(level), 0, 1.2)
    share = np.diff(filled, axis=-1, prepend=np.float32(0))
    dry, size = share * ~around.flooded, max(relief.extent)
    half = round(math.atan(SENSOR[0] / 2 / lens) / math.tau * BEARINGS)

    def framed(by_ray: Array, reach: int = half) -> Array:
        """For each bearing, the rays on either side of it, along a new first axis."""
        wrapped = np.hstack([by_ray[:, -reach:], by_ray, by_ray[:, :reach]])
        return sliding_window_view(wrapped, BEARINGS, axis=1).swapaxes(0, 1)

    def steps(metres: float) -> int:
        return int(np.searchsorted(around.distance, metres))

    def within(metres: float) -> Array:
        by_ray: Array = dry[..., : steps(metres)].sum(axis=-1)
        return by_ray

    skyline, middle = framed(filled[..., -1]), half // 2
    summit, top = skyline[half - middle : half + middle + 1].max(axis=0), skyline.max(axis=0)
    lofty = np.einsum("ebs,ebs->eb", dry, loft)
    water = framed((share - dry).sum(axis=-1), middle).mean(axis=0)
    near, between, land = (framed(within(size * reach)) for reach in (0.04, 0.15, 2))
    looming = framed(filled[..., steps(size * 0.06) - 1], middle).max(axis=0)
    walls = framed(filled[..., steps(size * 0.05) - 1]).max(axis=0)
    beyond = framed((dry * ~around.inside).sum(axis=-1)).mean(axis=0)
    far = (land - between).mean(axis=0)
    merits: list[Array] = [
        2.0 * smoothstep(level + 0.05, 0.76, summit),  # a summit stands tall,
        -4.0 * smoothstep(0.84, 1.05, top),  # with sky above it,
        1.0 * smoothstep(-0.05, 0.01, summit - top),  # and is the highest thing in the picture
        1.5 * smoothstep(0.01, 0.13, skyline.std(axis=0)),
        1.5 * smoothstep(0, 0.1, framed(lofty).mean(axis=0)),
        2.5 * smoothstep(0, 0.25, water),
        1.5 * smoothstep(0.05, 0.3, far),  # there is depth:
        0.8 * smoothstep(0, 0.06, (land - framed(within(size * 0.45))).mean(axis=0)),  # a distance,
        0.7 * smoothstep(0, 0.1, (between - near).mean(axis=0)),  # a middle ground,
        0.7 * smoothstep(0, 0.05, near.mean(axis=0)),  # and some foreground,
        -2.0 * smoothstep(0.12, 0.45, near.mean(axis=0)),  # but not much
        -4.0 * smoothstep(level - 0.05, level + 0.25, looming),
        -1.5 * smoothstep(level + 0.1, level + 0.5, walls),
        -4.0 * smoothstep(0, 0.2, framed(within(35)).max(axis=0)),
        -2.0 * smoothstep(0, 0.08, beyond),
    ]
    appeal: Array = np.sum(merits, axis=0)
    return appeal


def _above_trees(habitat: Habitat, land: Land, window: Window, eye: Array, bearing: float) -> float:
    """The least height in metres from which no single tree stands in the way."""
    reach, spacing = 4 * habitat.tree_height, habitat.size / habitat.metre / window.cells
    columns, rows = (
        slice(max(int(at - reach / spacing), 0), int(at + reach / spacing) + 2)
        for at in eye[:2] / spacing + np.array(window.counts) / 2
    )
    # Finer ground has ledges that these slopes don't show, so take a tree to be on every one.
    masks = {name: mask[rows, columns] for name, mask in land.masks.items()}
    masks["slope"] = np.minimum(masks["slope"], 0.5)
    nearby = replace(window, columns=window.columns[columns], rows=window.rows[rows])
    least = -math.inf
    for trees in scatter(habitat, Land(land.heights[rows, columns], masks), nearby, (TREES,)):
        east, north = trees.x / habitat.metre - eye[0], trees.y / habitat.metre - eye[1]
        ahead = east * math.sin(bearing) + north * math.cos(bearing)
        aside = abs(east * math.cos(bearing) - north * math.sin(bearing))
        in_way = (ahead > -8) & (ahead < reach) & (aside < 8 + 0.35 * ahead)
        tops = (trees.z + trees.height)[in_way] / habitat.metre
        least = max(least, float(tops.max(initial=-math.inf)) + 2)
    return least


def _best_sun(relief: Topography, eye: Array, ray: int) -> float:
    """The bearing, to one side or the other, that leaves least of the view in shadow."""
    around = panorama(relief, eye[None])
    rays = np.arange(ray - BEARINGS // 12, ray + BEARINGS // 12 + 1) % BEARINGS
    share = np.diff(around.horizon[0, rays].clip(-0.25, 0.5), prepend=-0.25)
    x, y, dry = around.x[0, rays], around.y[0, rays], ~around.flooded[0, rays]

    def light(bearing: float) -> float:
        lit = sunlit(relief, x, y, bearing, sun_elevation(Sky().time_of_day))
        return float((np.minimum(lit, 0.4) * share * dry).sum())

    return max((ray * math.tau / BEARINGS + angle for angle in SUN_ANGLES), key=light)
