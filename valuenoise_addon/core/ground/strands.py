"""Grows any low plant from strands: bent ribbons, which serve as blades, stems, leaves and petals.

A wider patch, for further away, is grown whole and then thinned. The strands that are left grow to
keep its leaf area, and so its colour (Cook, Halstead, Planck and Ryu: stochastic simplification).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from .. import portable
from ..arrays import Array
from .models import UP, Model, Random, in_disc, joined, level, linear, unit

BLADE, STEM = (0.75, 1, 0.9, 0.6, 0), (1, 0.9, 0.75, 0.6)
LEAF, OVAL, PETAL, SPIKE = (0, 1, 0), (0, 0.95, 0.9, 0), (0, 1, 0.7), (1, 0)
"""Outlines: a strand's width at even steps from its foot to its tip."""

KEPT_AREA = 0.8
"""At 1 a thinned patch has all its leaf area. Less keeps its strands slender."""

WIDEST_STRAND = 0.8
"""A strand that has grown this wide for its length grows longer too."""

ROOT_DEPTH = 0.015
"""Metres below the ground at which strands start, so that none hangs over a dip."""

SHADE_SPREAD = 0.16
"""How much strands differ in brightness."""

COARSE_FACES = 0.75
"""The faces of a coarse patch, beside those of a fine one."""

_KNOTS = 5
"""Points along a strand's path."""


class Arrangement(Enum):
    """How strands stand on the one that bears them."""

    SPIRAL = auto()
    WHORL = auto()
    PAIRS = auto()


@dataclass(frozen=True)
class Strand:
    """One kind of strand. Lengths are in metres, and angles in degrees."""

    count: int
    """To a clump, or to each strand that bears it."""
    length: tuple[float, float]
    width: float
    colors: tuple[str, str]
    """At its foot and at its tip."""
    splay: tuple[float, float] = (0, 30)
    """From the vertical, or from the strand that bears it."""
    droop: float = 0
    """At 1 the tip of a level strand hangs at 45°. A negative one curls up."""
    outline: tuple[float, ...] = BLADE
    follows_land: float = 1
    along: tuple[float, float] = (1, 1)
    """The stretch of its bearer that it grows on."""
    arrangement: Arrangement = Arrangement.SPIRAL
    taper: float = 0
    """How much shorter the last on a bearer is than the first."""
    bears: tuple["Strand", ...] = ()


@dataclass(frozen=True)
class Herb:
    """A low plant that grows in clumps."""

    clumps: float
    """To a square metre."""
    spread: float
    """A clump's radius at the ground."""
    strands: tuple[Strand, ...]
    faces: int = 900
    """The most that a patch may have."""

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """A round patch. A `coarse` one spends its faces on more strands of fewer pieces."""
        feet = in_disc(random, max(round(self.clumps * np.pi * radius**2), 1), radius)
        feet *= len(feet) > 1
        vigour = random.uniform(0.7, 1.15, len(feet))
        grown = [
            sheaf
            for strand in self.strands
            for sheaf in _family(random, _rooted(random, strand, feet, vigour, self.spread))
        ]
        outlines = [_simpler(b.strand.outline) if coarse else b.strand.outline for b in grown]
        faces = sum(len(b.paths) * (len(o) - 1) for b, o in zip(grown, outlines, strict=True))
        share = min(self.faces * (COARSE_FACES if coarse else 1) / faces, 1)
        return joined(_ribbons(random, b, o, share) for b, o in zip(grown, outlines, strict=True))


@dataclass(frozen=True, eq=False)
class _Sheaf:
    """All the strands of one kind in a patch."""

    strand: Strand
    paths: Array
    """Shaped (strands, knots, 3)."""
    sides: Array
    """The direction of each one's width."""
    scales: Array
    """Its size beside the usual, which it hands on to what it bears."""


def _simpler(outline: tuple[float, ...]) -> tuple[float, ...]:
    """An outline of at most two pieces, with about the same area."""
    return outline if len(outline) <= 3 else (outline[0], max(outline), outline[-1])


def _bent(
    random: Random, strand: Strand, feet: Array, headings: Array, sides: Array, scales: Array
) -> _Sheaf:
    """Strands that start in these directions, and sag more and more towards their tips."""
    lengths = random.uniform(*strand.length, len(feet)) * scales
    sag = strand.droop * random.uniform(0.3, 1.7, len(feet))
    shares = (np.arange(_KNOTS - 1) + 0.5) / (_KNOTS - 1)
    outward = unit(headings * (1, 1, 0)) * (0.6 * (strand.droop > 0))
    steps = unit(headings[:, None] + np.outer(sag, shares**2)[..., None] * (outward - UP)[:, None])
    offsets = np.cumsum(steps, axis=1) * (lengths / (_KNOTS - 1))[:, None, None]
    paths = feet[:, None] + np.pad(offsets, ((0, 0), (1, 0), (0, 0)))
    return _Sheaf(strand, paths, sides, scales)


def _rooted(random: Random, strand: Strand, feet: Array, vigour: Array, spread: float) -> _Sheaf:
    """Strands that fan out from each clump."""
    count = len(feet) * strand.count
    turns = (np.arange(count) + random.random(count)) * (2 * np.pi / strand.count)
    splay = np.radians(random.uniform(*strand.splay, count))[:, None]
    starts = np.repeat(feet, strand.count, axis=0) - UP * ROOT_DEPTH * portable.cos(splay)
    starts += level(turns + random.normal(0, 0.8, count)) * spread * random.random((count, 1))
    headings = level(turns) * portable.sin(splay) + UP * portable.cos(splay)
    sides = level(turns + np.pi / 2 + random.normal(0, 0.35, count))
    sides = unit(sides + UP * random.normal(0, 0.2, (count, 1)))
    return _bent(random, strand, starts, headings, sides, np.repeat(vigour, strand.count))


def _borne(random: Random, strand: Strand, bearers: _Sheaf) -> _Sheaf:
    """Strands that grow from others."""
    bearer, rank = np.divmod(np.arange(len(bearers.paths) * strand.count), strand.count)
    order = (rank + 0.5) / strand.count
    at = np.interp(order, (0, 1), strand.along) * (_KNOTS - 1)
    knot = np.minimum(at.astype(int), _KNOTS - 2)
    before, step = bearers.paths[bearer, knot], np.diff(bearers.paths, axis=1)[bearer, knot]
    axis = unit(step)
    front = unit(np.cross(bearers.sides[bearer], axis))
    turns = {
        Arrangement.SPIRAL: rank * 2.4 + bearer,
        Arrangement.WHORL: order * 2 * np.pi,
        Arrangement.PAIRS: rank * np.pi + random.normal(0, 0.12, len(rank)),
    }[strand.arrangement][:, None]
    outward = np.cross(axis, front) * portable.cos(turns) + front * portable.sin(turns)
    splay = np.radians(random.uniform(*strand.splay, len(rank)))[:, None]
    headings = axis * portable.cos(splay) + outward * portable.sin(splay)
    flat = strand.arrangement is Arrangement.PAIRS
    sides = unit(np.cross(front, headings) if flat else np.cross(axis, outward))
    feet = before + step * (at - knot)[:, None]
    scales = bearers.scales[bearer] * (1 - strand.taper * order)
    return _bent(random, strand, feet, headings, sides, scales)


def _family(random: Random, sheaf: _Sheaf) -> Iterator[_Sheaf]:
    """A sheaf, and all that grows from it."""
    yield sheaf
    for strand in sheaf.strand.bears:
        yield from _family(random, _borne(random, strand, sheaf))


def _ribbons(random: Random, sheaf: _Sheaf, outline: tuple[float, ...], share: float) -> Model:
    """A share of a sheaf's strands, as faces."""
    strand, knots = sheaf.strand, len(outline)
    kept = random.permutation(len(sheaf.paths))[: round(share * len(sheaf.paths))]
    gain = math.pow(share, -KEPT_AREA)
    longer = np.sqrt(max(gain * strand.width / (sum(strand.length) / 2) / WIDEST_STRAND, 1))
    shares = np.linspace(0, 1, knots)
    weights = np.maximum(1 - abs(shares[:, None] * (_KNOTS - 1) - np.arange(_KNOTS)), 0)
    paths = np.einsum("kj,sjx->skx", weights, sheaf.paths[kept])
    middles = paths.mean(axis=1, keepdims=True)
    paths = middles + (paths - middles) * longer
    widths = np.outer(sheaf.scales[kept], outline) * (strand.width * gain / longer / 2)
    across = sheaf.sides[kept, None] * widths[..., None]
    points = np.stack([paths - across, paths + across], axis=2)

    foot, tip = map(linear, strand.colors)
    colors = np.full((*points.shape[:3], 4), float(strand.follows_land))
    shades = 1 + SHADE_SPREAD * random.uniform(-1.7, 1.7, (len(kept), 1, 1, 1))
    colors[..., :3] = np.minimum((foot + (tip - foot) * shares[:, None, None]) * shades, 1)

    # Where a strand has no width, its two edges share one vertex.
    distinct = np.stack([np.ones(knots, bool), np.array(outline) > 0], axis=1)
    number = np.cumsum(distinct).reshape(knots, 2) - 1
    faces = np.stack([number[:-1, 0], number[:-1, 1], number[1:, 1], number[1:, 0]], axis=1)
    faces = faces + (np.arange(len(kept)) * distinct.sum())[:, None, None]
    return Model(
        points[:, distinct].reshape(-1, 3), colors[:, distinct].reshape(-1, 4), faces.reshape(-1, 4)
    )
