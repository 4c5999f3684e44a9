"""Stones, from pebbles to outcrops. Each is what is left of a block when planes have cut it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ..arrays import Array
from ..noise import Noise
from ..terrain.rings.patch import quads
from .models import STONE, UP, Model, Random, in_disc, joined, plain, unit

_BOX = np.concatenate([np.eye(3), -np.eye(3)])
_LUMPS = Noise("fractal", 5, 1.6, 3, 2.3, 0.55)

FINE_CELLS, COARSE_CELLS = 15, 5
"""Along each side of the cube that a single stone is made from."""

HUE_SPREAD = np.array([0.15, 0, -0.2])
"""How far the stones of a heap stray towards rust or blue-grey."""


@cache
def _sphere(cells: int) -> tuple[Array, Array]:
    """The directions and faces of a cube that has been blown up into a ball."""
    line = np.arange(cells + 1) * 2 - cells
    u, v = np.meshgrid(line, line)
    side = np.stack([u, v, np.full_like(u, cells)], axis=-1)
    sides = [np.roll(each, axis, -1) for each in (side, -side[::-1]) for axis in range(3)]
    points, numbers = np.unique(np.reshape(sides, (-1, 3)), axis=0, return_inverse=True)
    faces = [quads(grid).reshape(-1, 4) for grid in numbers.reshape(6, cells + 1, cells + 1)]
    return unit(points.astype(float)), np.concatenate(faces)


@dataclass(frozen=True)
class Stone:
    """One stone, a metre long, with its middle at the height `lift`."""

    proportions: tuple[float, float, float]
    cuts: int
    """Planes that take the corners off its block."""
    wear: float
    """At 0 its edges are sharp, and at 1 it is a pebble."""
    lift: float = 0.08
    split: bool = False
    """Whether frost has cracked it in two."""
    depth: tuple[float, float] = (0.62, 0.85)
    """How far out the cuts lie, as a share of the way to the block's own outline."""
    taper: float = 0
    """How far its faces are turned upwards, so that it is widest where it meets the ground."""

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """The stone, whose size doesn't depend on the `radius` of its patch."""
        return self.standing(random, COARSE_CELLS if coarse else FINE_CELLS)

    def standing(self, random: Random, cells: int) -> Model:
        """The stone on the ground, with so many `cells` along each side."""
        whole = self.cut(random, cells)
        return (_cracked(random, whole) if self.split else whole).placed(UP * self.lift)

    def cut(self, random: Random, cells: int) -> Model:
        """The stone about the origin. The same draws give the same stone with any `cells`."""
        normals = unit(np.concatenate([_BOX, np.zeros((self.cuts, 3))]) + self._tilts(random))
        normals = unit(normals + UP * self.taper)
        reach = abs(normals).sum(axis=1) * random.uniform(*self.depth, len(normals))
        reach[: len(_BOX)] = 1
        planes = normals / reach[:, None]
        directions, faces = _sphere(cells)
        if cells >= COARSE_CELLS:
            directions = _onto_edges(directions, planes, 0.7 / cells)
        nearness = np.einsum("vx,px->vp", directions, planes).max(axis=1, keepdims=True)
        points = directions * ((1 - self.wear) / nearness + self.wear * 1.05)
        shift = random.uniform(0, 50, 3)
        if cells >= COARSE_CELLS:
            points *= 1 + 0.1 * _LUMPS.sample(points + shift, signed=True)[:, None]
        return plain(points * self.proportions / 2, faces, STONE, 1)

    def _tilts(self, random: Random) -> Array:
        spreads = np.repeat([0.16, 1], [len(_BOX), self.cuts])[:, None]
        return np.asarray(random.normal(size=(len(spreads), 3)) * spreads)


def _onto_edges(directions: Array, planes: Array, within: float) -> Array:
    """Move the directions that pass near an edge onto it, so that the mesh has that edge."""
    nearness = np.einsum("vx,px->vp", directions, planes)
    first = nearness.argmax(axis=1)
    nearness[np.arange(len(first)), first] = -np.inf
    across = unit(planes[first] - planes[nearness.argmax(axis=1)])
    miss = (directions * across).sum(axis=1, keepdims=True)
    return unit(directions - across * miss * (abs(miss) < within))


def _cracked(random: Random, stone: Model) -> Model:
    """A stone in two pieces, which lean apart."""
    normal = unit(np.array([1, 0, 0]) + random.normal(0, 0.3, 3))
    beyond = (stone.points * normal).sum(axis=1, keepdims=True) - random.uniform(0.05, 0.18)
    halves = []
    for side in (-1, 1):
        gap = 0.012 + 0.035 * np.maximum(stone.points[:, 2:] + 0.1, 0)
        # What lies beyond the crack is folded into its face.
        past = np.maximum(-side * beyond, 0)
        points = stone.points + normal * side * past
        along = normal * (points * normal).sum(axis=1, keepdims=True)
        points = along + (points - along) * np.maximum(1 - 4 * past, 0) + normal * side * gap
        halves.append(replace(stone, points=points - UP * 0.02 * side))
    return joined(halves)


def _tinted(random: Random, stone: Model, spread: float) -> Model:
    return stone.shaded(1 + spread * (random.uniform(-1, 1) + HUE_SPREAD * random.normal()))


@dataclass(frozen=True)
class Bed:
    """Small stones that lie close together."""

    stone: Stone
    lengths: tuple[float, float]
    """Of the smallest and the largest, in metres. Most are small."""
    count: float
    """To a square metre."""
    faces: int = 1300
    """The most that a patch may have. A wider one has fewer and larger stones."""

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """A round patch."""
        cells = 1 if coarse else 2
        wanted = self.count * np.pi * radius**2
        count = round(min(wanted, self.faces / (6 * cells**2)))
        small, large = np.multiply(self.lengths, np.sqrt(np.sqrt(wanted / count)))
        lengths = 1 / random.uniform(1 / large, 1 / small, count)
        shapes = [self.stone.cut(random, cells) for _ in range(6)]
        places = in_disc(random, count, radius) + np.outer(
            lengths * random.uniform(0, 0.3, count), UP
        )
        return joined(
            _tinted(random, _tipped(random, shapes[number % len(shapes)]), 0.4).placed(
                place, length, random.uniform(0, 2 * np.pi)
            )
            for number, (place, length) in enumerate(zip(places, lengths, strict=True))
        )


def _tipped(random: Random, stone: Model) -> Model:
    rise = (stone.points[:, :2] * random.normal(0, 0.25, 2)).sum(axis=1, keepdims=True)
    return replace(stone, points=stone.points + UP * rise)


@dataclass(frozen=True)
class Crag:
    """Bedrock that joints have parted into blocks. It is a metre high, and faces along x."""

    block: Stone
    columns: int
    beds: int
    setback: float
    """How far each bed lies behind the one below, as a share of its height."""
    width: float = 1
    sunk: float = 0.17
    """How far its blocks' middles lie behind the slope. With too little, its foot overhangs."""

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """The crag, whose size doesn't depend on the `radius` of its patch."""
        blocks = []
        size = np.array([0.62, 1.25 * self.width / self.columns, 1.1 / self.beds])
        for bed in range(self.beds):
            height = (bed + 0.5) / self.beds * 0.9 - 0.5
            for column in range(self.columns):
                across = (column + random.uniform(0.2, 0.8)) / self.columns - 0.5
                # The flanks fall back into the slope.
                out = (
                    random.normal(-self.sunk, 0.03)
                    - self.setback * height
                    - 0.9 * self.width * across**2
                )
                place = np.array(
                    [out, across * self.width, height + random.normal(0, 0.2 / self.beds)]
                )
                block = _tinted(random, self.block.cut(random, 2 if coarse else 5), 0.15)
                scale = size * random.uniform(0.85, 1.35, 3)
                blocks.append(block.placed(place, scale, random.normal(0, 0.12)))
        return joined(blocks)


BOULDER = Stone((1.1, 0.85, 0.75), 13, 0.16, 0.06, depth=(0.52, 0.72), taper=0.45)
SPLIT_BOULDER = Stone((1, 0.8, 0.66), 14, 0.12, split=True, taper=0.3)
SHARD = Stone((1, 0.66, 0.46), 9, 0, 0.12, depth=(0.5, 0.8))
COBBLE = Stone((1, 0.76, 0.52), 12, 0.55, 0.11)
SHINGLE = Bed(replace(COBBLE, proportions=(1, 0.74, 0.44)), (0.045, 0.16), 210)
RUBBLE = Bed(SHARD, (0.06, 0.24), 130)
GRIT = Bed(SHARD, (0.02, 0.1), 45, 400)
_BLOCK = Stone((1, 1, 1), 7, 0.03, depth=(0.68, 0.92))
BUTTRESS = Crag(_BLOCK, 4, 2, 0.15)
LEDGES = Crag(_BLOCK, 2, 5, 0.04, 1.7, sunk=0.25)
