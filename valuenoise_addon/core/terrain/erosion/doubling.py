"""One doubling of the resolution of a piece of land, and the detail that it adds.

Heights and lengths are both in samples, so a gradient is a true slope, and the same numbers serve
every scale. Beside "heights" and any masks, two fields are handed down from grid to grid:

- "ruggedness" scales all detail. It is the slope as the world had it, since a slope that was
  measured again on each grid would grow with the detail that it had added.
- "rock" is 1 on bare rock, and 0 under soil and scree.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, slope_of, smoothstep
from ..stage import Fields
from .grain import Grain, beds, bumps, dither, patches, stones, swells
from .runoff import drainage_area, runoff_reach
from .stencils import (
    BEND_REACH,
    DOUBLING_REACH,
    bent,
    centre,
    doubled,
    doubled_softly,
    smoothed,
    widened,
)

BEND = 0.35  # How far crests and channels wander, in samples. Less shows the coarser grid.
SOIL_BEND = 0.6  # The share of that which soil gets.
CREST = 1.3  # How much rock sharpens its edges again. At 0, a close look finds them rounded.
SHARPEST = (-0.12, 0.3)  # The most curvature that is sharpened, in hollows and on crests.
CLIFF_SLOPES = (0.85, 1.3)  # Between these slopes, the last soil and scree slide off.
SHEER = (1.8, 4.0)  # Between these, walls begin to crumble. Without that, they end up vertical.
RAGGED = 0.7  # More frays the border between rock and soil.
STRIPPED = 1.6  # More bares the ribs, and fills the gullies between them with scree.

RILL_ROUNDS, GULLY_ROUNDS = 3, 4  # Water is followed for 2^rounds samples. More costs halo.
WANDER = 0.25  # The bumps that water has to find its way around. Less gives parallel rills.
CAPTURE = 0.25  # How far the first rills draw in their neighbours. More gives fewer gullies.
GULLY_HEAD = 2.5  # The root of the drainage area at which a gully starts.
GULLY_DEPTH = 0.48  # Its depth for each further unit of that root.
GULLY_WALL = 0.64  # The slope of its walls.
GULLY_WIDTH = 3  # Samples from its bed to its rim, at most.
MEAN_STEPS = (2, 4)  # Blurs that find the mean depth. It is added back, so land keeps its level.
SOIL_GULLIES = 0.26  # The share of the depth that soil gets.
GULLY_FADE = (
    0.89  # Each doubling's gullies beside the last one's. At 1, fine gullies hide all else.
)
BREAK_UP = 0.22  # How fast, with each doubling, patches of broken cliff take over from gullies.
CLIFF_GULLIES = 0.1  # The share of their depth that gullies keep in those patches.
GULLIED_CALM = 0.6  # The share of its blocks and ledges that rock loses outside them.
LEAST_CRAGS = 0.6  # The amount of blocks and ledges with Crags at 0.

BLOCKS, LEDGES, HUMMOCKS = 0.44, 0.9, 0.12  # The heights of these, beside the ruggedness.
STEEPEST = 1.5  # Steeper walls get no more relief, or it would grow without bound.
BEDDED_SLOPE = 1.3  # Half of the rock of this slope has ledges.
BED_WARP = 2.5  # How far beds rise and fall, in samples.
FRESH_WEAR, FRESH_SCREE = 0.2, 0.7  # How strongly new gullies and scree show in the masks.

HALO = sum(
    (
        DOUBLING_REACH,
        BEND_REACH,
        1,  # curvature
        runoff_reach(RILL_ROUNDS) + 1,
        runoff_reach(GULLY_ROUNDS) + GULLY_WIDTH + 1,
        sum(MEAN_STEPS),
    )
)
"""Samples of the finer grid that a doubling loses on each side: the reach of each of its steps."""


@dataclass(frozen=True)
class Doubling:
    """The step to the grid that is `level` doublings finer than the world's."""

    level: int
    crags: float
    strength: float = 1

    def __call__(self, coarse: Fields, grain: Grain) -> dict[str, Array]:
        """The fields with twice the samples, less `HALO` on each side."""
        weathered = _weathered(_enlarged(coarse, grain), grain)
        depth = _gully_depth(weathered["heights"], weathered["ruggedness"], grain)
        land = {name: centre(field, depth) for name, field in weathered.items()}
        heights, ruggedness, rock = land["heights"], land["ruggedness"], land["rock"]

        gullied = smoothstep(-2, 0, grain(patches, 0, depth) - np.float32(BREAK_UP * self.level))
        erodible = (SOIL_GULLIES + (1 - SOIL_GULLIES) * rock) * (
            CLIFF_GULLIES + (1 - CLIFF_GULLIES) * gullied
        )
        cut = depth * erodible * np.float32(math.pow(GULLY_FADE, self.level))
        slope = land.pop("slope")
        wider = {name: centre(weathered[name], depth, 1) for name in ("heights", "slope")}
        blocks, ledges = _cliffs(wider["heights"], wider["slope"], grain)
        broken = rock * (1 - GULLIED_CALM * gullied) * np.float32(LEAST_CRAGS + self.crags)
        # The same change in height is less visible on a wall than on a slope, so walls get more.
        relief = BLOCKS * broken * blocks * np.clip(slope, 1, STEEPEST) - cut
        relief += LEDGES * broken * ledges + HUMMOCKS * grain(swells, 1, depth)
        land["heights"] = heights + np.float32(self.strength) * ruggedness * relief
        if "wear" in land:
            land["wear"] = np.clip(land["wear"] + FRESH_WEAR * ruggedness * cut, 0, 1)
        return land


def _enlarged(coarse: Fields, grain: Grain) -> dict[str, Array]:
    """Twice the samples, bent so that nothing keeps the straight lines of the coarser grid."""
    masks = dict(coarse)
    heights = doubled(2 * masks.pop("heights"))
    ruggedness, rock = (doubled_softly(masks.pop(name)) for name in ("ruggedness", "rock"))
    reach = np.minimum(3 * ruggedness, 1) * (BEND * SOIL_BEND + BEND * (1 - SOIL_BEND) * rock)
    dx, dy = (reach * grain(swells, salt, heights) for salt in (2, 3))
    (heights,) = bent([heights], dx, dy)
    land = {
        "heights": heights,
        "ruggedness": centre(ruggedness, heights),
        "rock": centre(rock, heights),
    }
    if masks:  # no later step looks at their neighbours, so they can drop the halo now
        spare = (HALO - DOUBLING_REACH - BEND_REACH) // 2
        fine = [doubled_softly(mask[spare:-spare, spare:-spare]) for mask in masks.values()]
        land |= zip(masks, bent(fine, centre(dx, fine[0]), centre(dy, fine[0])), strict=True)
    return land


def _weathered(enlarged: Fields, grain: Grain) -> dict[str, Array]:
    """Rock stands out and keeps its edges, while soil creeps and gathers in the hollows."""
    soft = smoothed(enlarged["heights"])
    land = dict(enlarged)
    heights, ruggedness, rock = (
        centre(land[name], soft) for name in ("heights", "ruggedness", "rock")
    )
    land["ruggedness"], bulge = ruggedness, heights - soft
    sharpness = np.clip(bulge / (ruggedness + np.float32(0.05)), *SHARPEST)
    bared = rock * (1 - rock) * (RAGGED * grain(swells, 4, soft) + STRIPPED * sharpness)
    land["slope"] = slope = slope_of(enlarged["heights"])
    bared = np.maximum(bared, smoothstep(*CLIFF_SLOPES, slope) - rock)
    land["rock"] = rock = np.clip(rock + bared, 0, 1)
    hard = rock * smoothstep(*SHEER[::-1], slope)
    land["heights"] = soft + hard * (bulge + CREST * ruggedness * sharpness)
    if "sediment" in land:
        fallen = FRESH_SCREE * centre(bared, land["sediment"])
        land["sediment"] = np.clip(land["sediment"] - fallen, 0, 1)
    return land


def _gully_depth(heights: Array, ruggedness: Array, grain: Grain) -> Array:
    """Route rain twice. The first pass cuts rills, which gather the second into gullies.

    A channel's depth grows as the root of its drainage area, as in the stream power law.
    """
    rough = heights + WANDER * ruggedness * grain(bumps, 5, heights)
    rills = smoothed(np.sqrt(drainage_area(rough, grain(dither, 6, rough), RILL_ROUNDS)))
    rough = centre(rough, rills) - CAPTURE * centre(ruggedness, rills) * rills
    power = np.sqrt(drainage_area(rough, grain(dither, 7, rough), GULLY_ROUNDS))
    depth = GULLY_DEPTH * np.maximum(power - GULLY_HEAD, 0)
    for _ in range(GULLY_WIDTH):
        depth = widened(depth, GULLY_WALL)
    soft = smoothed(depth)
    mean = functools.reduce(smoothed, MEAN_STEPS, soft)
    cut: Array = 0.5 * (centre(soft, mean) + centre(depth, mean)) - mean
    return cut


def _cliffs(heights: Array, slope: Array, grain: Grain) -> tuple[Array, Array]:
    """Blocks, and ledges. Each bed has its own blocks, or they would run down a wall in streaks.

    It loses one sample on each side.
    """
    ledges, other = beds(heights + BED_WARP * grain(patches, 8, heights))
    blocks = grain(stones, 10, heights)
    blocks = blocks + other * (grain(stones, 11, heights) - blocks)
    bedded = smoothstep(-0.8, 0.8, grain(patches, 9, heights) + slope - np.float32(BEDDED_SLOPE))
    bedded *= smoothstep(2 * SHEER[1], SHEER[0], slope)  # on a wall they are thinner than a sample
    ledges = smoothed(bedded * ledges)
    return centre(blocks, ledges), ledges
