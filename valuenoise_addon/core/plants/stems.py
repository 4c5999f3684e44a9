"""Stems as bundles of paths, and the rule by which shoots leave them.

Trunks, limbs, twigs and leaves are all placed by it, one whole generation at a time.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .. import portable
from ..arrays import Array
from .traits import Branching

UP = np.array((0, 0, 1.0))
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))

_NEXT, _LAST = np.array((1, 2, 0)), np.array((2, 0, 1))

SCATTER = 0.16
"""How far a bud's heading strays from the rule, in radians."""
TIP_SHOOTS = 0.35
"""The length of the shoots at a stem's tip, beside those at its base."""


@dataclass(frozen=True, eq=False)
class Stems:
    """`paths` shaped (stems, points, 3), and the `radii` at those points."""

    paths: Array
    radii: Array

    @property
    def lengths(self) -> Array:
        """Each stem's, along its path."""
        lengths: Array = norm(np.diff(self.paths, axis=1)).sum(axis=1)
        return lengths

    def only(self, chosen: Array) -> "Stems":
        """Some of the stems."""
        return Stems(self.paths[chosen], self.radii[chosen])


@dataclass(frozen=True, eq=False)
class Buds:
    """The points from which something grows, in order along each stem."""

    stem: Array
    """The index of the stem that each is on."""
    share: Array
    """How far along it."""
    place: Array
    heading: Array


def norm(vectors: Array) -> Array:
    """The vectors' lengths."""
    lengths: Array = np.sqrt(np.einsum("...i,...i", vectors, vectors))
    return lengths


def unit(vectors: Array) -> Array:
    """The vectors at a length of 1."""
    scaled: Array = vectors / np.maximum(norm(vectors), 1e-12)[..., None]
    return scaled


def cross(a: Array, b: Array) -> Array:
    """The cross products. On small arrays, NumPy's own spends most of its time on checks."""
    product: Array = a[..., _NEXT] * b[..., _LAST] - a[..., _LAST] * b[..., _NEXT]
    return product


def compass(angles: Array) -> Array:
    """Level unit vectors."""
    return np.stack([portable.cos(angles), portable.sin(angles), np.zeros_like(angles)], axis=-1)


def level_side(headings: Array) -> Array:
    """The level unit vectors to the left of these headings."""
    return compass(portable.arctan2(headings[..., 1], headings[..., 0]) + math.pi / 2)


def at_share(values: Array, stem: Array, share: Array) -> tuple[Array, Array]:
    """Values part of the way along stems, and their change over the piece that holds them."""
    position = share * (values.shape[1] - 1)
    piece = np.minimum(position.astype(int), values.shape[1] - 2)
    start = values[stem, piece]
    step = values[stem, piece + 1] - start
    return start + (step.T * (position - piece)).T, step


def wander(random: Generator, count: int, points: int) -> Array:
    """Random walks that start and end at 0, and stray by about 1."""
    walk = np.cumsum(random.normal(0, 2 / math.sqrt(points), (count, points, 3)), axis=1)
    walk -= walk[:, :1]
    tied: Array = walk - walk[:, -1:] * np.linspace(0, 1, points)[:, None]
    return tied


def buds(random: Generator, stems: Stems, rule: Branching, scale: Array | float = 1) -> Buds:
    """Buds along each stem by a rule, with its spacing times `scale`. The last one is the tip."""
    counts = np.ceil(stems.lengths * (1 - rule.start) / (rule.spacing * scale)).astype(int) + 1
    stem = np.repeat(np.arange(len(counts)), counts)
    from_tip = np.cumsum(counts)[stem] - 1 - np.arange(len(stem))
    is_side = from_tip > 0
    steps = from_tip - is_side * random.uniform(0, 0.7, len(stem))
    share = 1 - (1 - rule.start) * steps / (counts[stem] - 1)
    place, step = at_share(stems.paths, stem, share)

    along = unit(step)
    side, phase = level_side(along), random.uniform(0, math.tau, len(counts))[stem]
    turn = (phase + from_tip * GOLDEN_ANGLE)[:, None]
    spiral = portable.cos(turn) * side + portable.sin(turn) * cross(along, side)
    alternate = side * (1 - 2 * ((from_tip + stem) % 2))[:, None]
    out = unit(spiral * (1 - rule.flat) + alternate * rule.flat)
    angle = (math.radians(rule.angle) * is_side)[:, None]
    heading = (
        along * portable.cos(angle)
        + out * portable.sin(angle)
        + random.normal(0, SCATTER, place.shape)
    )
    return Buds(stem, share, place, unit(heading))


def shoots(random: Generator, stems: Stems, rule: Branching, points: int, crook: float) -> Stems:
    """The next generation of stems. `crook` is how far each strays, in its own lengths."""
    found = buds(random, stems, rule)
    taper = 1 - (1 - TIP_SHOOTS) * (found.share - rule.start) / (1 - rule.start)
    length = stems.lengths[found.stem] * rule.length * taper * random.uniform(0.7, 1.1, len(taper))
    t = np.linspace(0, 1, points)[:, None]
    course = found.heading[:, None] * t - UP * rule.droop * t**2
    course /= norm(np.diff(course, axis=1)).sum(axis=1)[:, None, None]
    course += wander(random, len(length), points) * crook
    parent, _ = at_share(stems.radii, found.stem, found.share)
    slender = stems.radii[found.stem, 0] / stems.lengths[found.stem]
    radius = np.minimum(length * slender, parent * 0.85)
    return Stems(found.place[:, None] + course * length[:, None, None], tapered(radius, points))


def tapered(radius: Array, points: int) -> Array:
    """The radii along stems that start at these."""
    radii: Array = radius[:, None] * np.linspace(1, 0.22, points)
    return radii
