"""The small seamless images that the land's material reads at several scales.

Each has three channels about 0.5. `patches` holds three unrelated noises. The others hold a relief:
its fall along x, its fall along y, and its tone. A shader adds such falls to its normal, which
costs one read where a Bump node costs three.
"""

from dataclasses import dataclass
from functools import cache
from math import tau

import numpy as np

from ...arrays import Array
from ...noise import Noise
from ...raster import blur, displaced, standardized

SIDE = 512
"""Pixels along a swatch. Each holds about five octaves, so its scales can lie ten times apart."""

FALL = 4
"""The range of falls that a channel spans: from 2 in 1 one way to 2 in 1 the other."""

WIDEST = 4000
"""The metres that a swatch covers at its widest. Each finer reading repeats a whole number of times
in that, so that seamless land still tiles, and the numbers share no factor, so no repeat lines up.
"""

PATCH_REPEATS = (1, 7)

WANDER = 0.06
"""How far a far wider swatch pushes each one about. More hides its repeat, but stretches it."""


@dataclass(frozen=True)
class PatchNoise:
    """One channel of `patches`."""

    noise: Noise
    contrast: float
    weights: tuple[float, float]
    """How much each of `PATCH_REPEATS` counts."""


def _fractal(seed: int, frequency: int, layers: int, gain: float) -> Noise:
    return Noise("fractal", seed, frequency, layers, 2, gain, "smoothstep", period=(1, 1))


PATCHES = (
    PatchNoise(_fractal(3, 4, 4, 0.55), 1.2, (0.85, 0.45)),
    PatchNoise(_fractal(1, 9, 5, 0.65), 1.4, (0.8, 0.45)),
    PatchNoise(_fractal(2, 37, 4, 0.8), 1.5, (0.62, 0.7)),
)
"""The smooth, the broad and the ragged noise."""

_LINE = (np.arange(SIDE) + 0.5) / SIDE
_UNEVEN_STEPS = (0.7548777, 0.5698403)
_FACES = 6
"""The sides of a stone. Fewer make shards, and more make pebbles."""


def repeats_in(metres: float, seamless: bool) -> float:
    """How often the widest swatch repeats along a side of so many metres."""
    count = metres / WIDEST
    return max(round(count), 1) if seamless else count


def seed_shift(seed: int) -> tuple[float, float]:
    """Where on the widest swatch a terrain's centre lies."""
    across, along = (seed * step % 1 for step in _UNEVEN_STEPS)
    return across, along


def _noise(seed: int, frequency: int, layers: int, gain: float) -> Array:
    """Seamless noise about 0, with a spread of 1."""
    return standardized(_fractal(seed, frequency, layers, gain).grid(_LINE, _LINE))


def _random_values(seed: int, count: int, rolls: int) -> Array:
    """Lattice values from 0 to 1 for a square of stones, shaped to spread over their pixels."""
    values = Noise("white", seed, 1).grid(np.arange(count) + 0.5, np.arange(count * rolls) + 0.5)
    return values.reshape(rolls, count, 1, count, 1)


def _stones(seed: int, count: int, wall: float, tilt: float) -> tuple[Array, Array]:
    """A square of count² convex stones. Gives their heights, in pixels, and their tints.

    Each stone is the lowest of some planes: a lid with a random `tilt`, and walls of slope `wall`.
    """
    plot = SIDE // count
    line = np.arange(plot, dtype=np.float32) - (plot - 1) / 2
    tint, size, lift, turn, *rolls = _random_values(seed, count, 8 + 2 * _FACES)
    radius = plot * (0.12 + 0.26 * size)
    room = 2 * (0.38 * plot - radius)
    x = line + room * (rolls.pop() - 0.5)
    y = line[:, None, None] + room * (rolls.pop() - 0.5)
    lean_x, lean_y = (2 * tilt * (rolls.pop() - 0.5) for _ in "xy")
    heights = lean_x * x + (lean_y * y + 0.4 * radius * lift)
    for face in range(_FACES):
        angle = (turn + (face + 0.7 * rolls.pop()) / _FACES) * np.float32(tau)
        reach = wall * radius * (0.5 + 0.5 * rolls.pop())
        np.minimum(
            heights, reach - wall * np.cos(angle) * x - wall * np.sin(angle) * y, out=heights
        )
    tints = np.broadcast_to(tint - 0.5, heights.shape)
    return heights.reshape(SIDE, SIDE), tints.reshape(SIDE, SIDE)


def _heap(seed: int, throws: dict[int, int], wall: float, tilt: float) -> tuple[Array, Array]:
    """Squares of stones, each thrown down several times, turned and shifted."""
    top = np.full((SIDE, SIDE), -np.inf, np.float32)
    tint = np.zeros_like(top)
    for count, times in throws.items():
        square = _stones(seed + count, count, wall, tilt)
        for throw in range(times):
            shift = [int(SIDE * step * (throw + count) ** 2) for step in _UNEVEN_STEPS]
            heights, tints = (np.roll(np.rot90(field, throw), shift, (0, 1)) for field in square)
            np.copyto(tint, tints, where=heights > top)
            np.maximum(top, heights, out=top)
    return top, tint


def _hollows(heights: Array, reach: int) -> Array:
    """How far each pixel lies below those around it, which shades it."""
    depths: Array = np.maximum(blur(heights, True, reach) - heights, 0)
    return depths


def _relief(heights: Array, tone: Array) -> Array:
    """Heights in pixels and a tone, as a swatch's three channels."""
    falls = [(np.roll(heights, 1, axis) - np.roll(heights, -1, axis)) / 2 for axis in (1, 0)]
    return np.dstack([*(0.5 + fall / FALL for fall in falls), 0.5 + 0.15 * standardized(tone)])


@cache
def patches() -> Array:
    """Three noises, for the edges between layers and the colours within them."""
    return np.dstack([0.5 + (p.noise.grid(_LINE, _LINE) - 0.5) * p.contrast for p in PATCHES])


def rock() -> Array:
    """A face of slabs, broken into blocks and then into chips, with cracks between them."""
    slabs, slab_tints = _heap(100, {4: 4, 8: 8}, 2, 0.6)
    blocks, block_tints = _heap(200, {16: 6, 32: 3}, 1.8, 0.6)
    shattered = np.clip(0.4 + 0.4 * _noise(4, 5, 2, 0.5), 0.08, 1)
    bends = 1.5 * _noise(5, 9, 5, 0.6), 1.5 * _noise(6, 9, 5, 0.6)
    heights = displaced(slabs + blocks * shattered, *bends, True)
    tints = displaced(slab_tints + block_tints * shattered * 0.7, *bends, True)
    cracks = np.minimum(_hollows(heights, 2), 1.2)
    tone = 0.5 * tints - cracks + 0.012 * heights + 0.1 * _noise(7, 16, 5, 0.85)
    return _relief(heights + 0.5 * _noise(8, 32, 4, 0.6), tone)


def stones() -> Array:
    """Loose stones: a few large ones among many small."""
    heights, tints = _heap(300, {8: 2, 16: 4, 32: 4}, 2.2, 0.4)
    heights = np.maximum(heights, 0.6 * _noise(14, 96, 1, 1) - 3)
    gaps = np.minimum(_hollows(heights, 4), 2)
    return _relief(heights, tints - 0.45 * gaps + 0.08 * _noise(9, 64, 3, 0.9))


def turf() -> Array:
    """Tufts, with blades in them."""
    tufts, blades = _noise(10, 14, 3, 0.7), _noise(11, 96, 2, 1)
    bends = 2 * _noise(12, 20, 2, 0.6), 2 * _noise(13, 20, 2, 0.6)
    grain = displaced(0.55 * tufts + blades, *bends, True)
    return _relief(0.5 * grain + 1.5 * tufts, grain)
