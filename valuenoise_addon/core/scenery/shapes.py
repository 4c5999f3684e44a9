"""Conifers, broadleaf trees, shrubs and rocks, as coloured triangles.

Each is one unit high and stands on the origin, with a little below it for sloping ground.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..arrays import Array
from ..noise import Noise
from ..settings.kinds import RGB, Color
from ..terrain.cover.biomes import Biome
from .scatter import KINDS

DISTANCES = ("near", "middle", "far")
VARIANTS = 4

BARK = np.array((0.075, 0.055, 0.04))
TINTS = ((1, 1, 1), (0.75, 0.85, 0.95), (1.1, 1.05, 0.8), (1.65, 1.35, 0.8))
"""Each variant's foliage beside the biome's colour. The last is a paler species."""

_UP = np.array((0, 0, 1.0))
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True, eq=False)
class StockMesh:
    """`corners` and their linear `colors`, each shaped (triangles, 3, 3)."""

    corners: Array
    colors: Array

    @classmethod
    def shaded(cls, corners: Array, color: Array, shade: Array | float = 1) -> "StockMesh":
        """One colour, times a shade for each triangle or each corner."""
        shades = np.broadcast_to(shade, corners.shape[:-1])
        return cls(corners.reshape(-1, 3, 3), (shades[..., None] * color).reshape(-1, 3, 3))

    def __add__(self, other: "StockMesh") -> "StockMesh":
        pairs = (self.corners, other.corners), (self.colors, other.colors)
        return StockMesh(*map(np.concatenate, pairs))


def shapes(biome: Biome, stone: RGB) -> Iterator[tuple[str, str, StockMesh]]:
    """Every variant of every kind at every distance, with the names of kind and distance."""
    greens = biome.needle_color, biome.leaf_color, biome.shrub_color
    colors = [np.array(Color().check("color", color)) for color in (*greens, stone)]
    for kind, make, color in zip(KINDS, (conifer, broadleaf, shrub, rock), colors, strict=True):
        for level, distance in enumerate(DISTANCES):
            for variant, tint in enumerate(TINTS):
                tinted = color if make is rock else color * tint
                yield kind, distance, make(np.random.default_rng(variant), level, tinted)


def conifer(random: Generator, level: int, color: Array) -> StockMesh:
    """Drooping boughs in a spiral up a trunk. Near ones are feathered with sprigs."""
    width, lowest = random.uniform(0.17, 0.24), random.uniform(0.06, 0.2)
    count, breadth = ((190, 0.3), (120, 0.42), (14, 0.95))[level]
    rise = (np.arange(count) + random.random(count)) / count
    reach = (width * (1 - rise) ** 0.85 + 0.008) * random.uniform(0.65, 1.15, count)
    out = _around(np.arange(count) * _GOLDEN_ANGLE + random.normal(0, 0.3, count))
    droop = (0.75 - 0.6 * rise + (level == 2) * 1.3)[:, None] * reach[:, None] * _UP
    root = (lowest + (0.97 - lowest) * rise)[:, None] * _UP + droop * 0.6
    bough, side = out * reach[:, None] - droop, np.cross(out, _UP) * reach[:, None] * breadth
    light = (0.7 + 0.45 * rise) * random.uniform(0.8, 1.2, count)
    trunk = StockMesh.shaded(_limb(_UP * -0.08, _UP, 0.014, (6, 3, 3)[level]), BARK)
    if level:
        tip, waist = root + bough, root + bough * 0.7 - droop * 0.25
        kites = [[root, waist + side, tip], [root, tip, waist - side]]
        shade = light[:, None, None] * np.array((0.45, 1.1, 1.1))
        return trunk + StockMesh.shaded(np.transpose(kites, (2, 0, 1, 3)), color, shade)

    along = random.random((count, 44, 1)) ** 0.65
    spread = random.uniform(-1, 1, along.shape) * (1.25 - along) * 1.7
    base = root[:, None] + bough[:, None] * along + droop[:, None] * (along**2 - along) * 0.9
    hang = random.uniform(-0.3, 0.06, along.shape) * reach[:, None, None] * _UP
    sprig = bough[:, None] * 0.17 + side[:, None] * spread + hang
    girth = _unit(np.cross(sprig, random.normal(size=sprig.shape))) * (reach[:, None, None] + 0.06)
    waist = base + sprig * 0.35
    corners = np.stack([base, base + sprig, waist + girth * 0.075], axis=-2)
    shade = light[:, None, None] * (0.55 + 0.6 * along) * np.array((0.8, 1.35, 1))
    return trunk + StockMesh.shaded(corners, color, shade)


def broadleaf(random: Generator, level: int, color: Array) -> StockMesh:
    """Limbs that fork from a trunk, each to a mass of leaves."""
    width = random.uniform(0.24, 0.34)
    masses = _masses(random, 34, np.array((width, width, 0.33))) + _UP * 0.55
    tree = _leaves(random, masses, 0.125, (9000, 600, 68)[level], color)
    tree += StockMesh.shaded(_limb(_UP * -0.08, _UP * 0.75, 0.026, (7, 3, 3)[level]), BARK)
    for mass in masses[: (34, 5, 0)[level]]:
        tree += StockMesh.shaded(_limb(_UP * mass[2] * 0.45, mass, 0.009, 3), BARK)
    return tree


def shrub(random: Generator, level: int, color: Array) -> StockMesh:
    """A low mound of leaves."""
    masses = _masses(random, 16, np.array((0.6, 0.6, 0.45))) + _UP * 0.28
    return _leaves(random, masses, 0.28, (2400, 240, 32)[level], color)


def rock(random: Generator, level: int, color: Array) -> StockMesh:
    """A block that planes have split from a ball, roughened by noise and sunk in the ground."""
    faces, depths = _unit(random.normal(size=(26, 3))), random.uniform(0.62, 0.95, 26)
    ways = _ball((4, 2, 1)[level])
    facing = np.maximum(np.einsum("tci,fi->tcf", ways, faces), 1e-3)
    grain = Noise("fractal", int(random.integers(1000)), 2.5, 4, 2, 0.65).sample(ways + 2)
    radius = np.minimum((depths / facing).min(axis=-1), 1.1) * (0.9 + 0.2 * grain)
    corners = ways * radius[..., None] * (random.uniform(1, 1.4), 1, 0.85) + _UP * 0.2
    corners /= corners[..., 2].max()
    return StockMesh.shaded(corners, color, (0.35 + grain) * (0.75 + 0.35 * corners[..., 2]))


def _masses(random: Generator, count: int, radii: Array) -> Array:
    """Points that fill a crown evenly, most of them near its surface."""
    height = 1 - 1.8 * (np.arange(count) + 0.5) / count
    ways = _around(np.arange(count) * _GOLDEN_ANGLE) * np.sqrt(1 - height**2)[:, None]
    masses: Array = (ways + height[:, None] * _UP) * random.uniform(0.55, 1.1, (count, 1)) * radii
    return random.permutation(masses)


def _leaves(random: Generator, masses: Array, radius: float, count: int, color: Array) -> StockMesh:
    """Triangles on a ball around each mass. The fewer they are, the larger."""
    owner = np.arange(count) % len(masses)
    ways = _unit(random.normal(size=(count, 3)) + _UP * 0.35)
    centres = masses[owner] + ways * radius * random.uniform(0.5, 1.15, (count, 1))
    outward = _unit(centres - masses.mean(axis=0))
    facing = _unit(ways * 0.6 + outward + random.normal(0, 0.4, (count, 3)))
    first = _unit(np.cross(facing, random.normal(size=(count, 3))))
    ring = _around(np.arange(3) * math.tau / 3)
    flat = first[:, None] * ring[:, :1] + np.cross(facing, first)[:, None] * ring[:, 1:2]
    size = 2.3 * radius * math.sqrt(len(masses) / count)
    shade = (0.9 + 0.25 * ways[:, 2]) * random.uniform(0.75, 1.25, len(masses))[owner]
    return StockMesh.shaded(centres[:, None] + flat * size, color, shade[:, None])


def _limb(start: Array, end: Array, radius: float, sides: int) -> Array:
    """A cone."""
    ring = start + _around(np.arange(sides) * math.tau / sides) * radius
    return np.stack([ring, np.roll(ring, -1, axis=0), np.broadcast_to(end, ring.shape)], axis=1)


def _ball(divisions: int) -> Array:
    """An octahedron whose triangles are quartered so many times, on the unit sphere."""
    upper = _limb(_UP * 0, _UP, 1, 4)
    triangles: Array = np.concatenate([upper, upper[:, ::-1] * (1, 1, -1)])
    for _ in range(divisions):
        middles = _unit(triangles + np.roll(triangles, -1, axis=1))
        tips = np.stack([triangles, middles, np.roll(middles, 1, axis=1)], axis=2)
        triangles = np.concatenate([middles, tips.reshape(-1, 3, 3)])
    return triangles


def _around(angles: Array) -> Array:
    ways: Array = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=-1)
    return ways


def _unit(vectors: Array) -> Array:
    unit: Array = vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True))
    return unit


def members(kind: Array, shape: Array, distance: Array) -> Array:
    """The number, in the order of `shapes`, for plants at distances counted in their heights."""
    level = sum(distance > heights for heights in SIMPLER_AT)
    variant = np.floor(shape * np.sqrt(shape) * (VARIANTS - 0.001))  # the pale last one is rarest
    return np.asarray((kind * len(DISTANCES) + level) * VARIANTS + variant)


SIMPLER_AT = (16, 75)
"""The distances, in a plant's own heights, from which it is drawn with its simpler shapes."""
