"""River beds, cut into any window on the land."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, blocks, ranges, smoothstep
from .rivers import MOUTH, Rivers, depth_of

FOOTPRINT = 0.8
"""No bed's half-width is under this many samples, or a stream would break into pools."""

FINE_SPACING, COARSE_SPACING = 1 / 512, 1 / 128
"""Between these spacings a bed widens to its footprint. Its banks are the same on finer land."""

APRON, BANK = 1.35, 3.2
"""In `span`s from midstream: where the gravel beside the water ends, and where the bank does."""

BANK_HEIGHT, BANK_VARIETY = 1.5, 3.5
"""A bank's usual height in depths, and the factor by which bars and bluffs differ from it."""

BLEND, BANK_BLEND = 0.12, 1.2
"""Pieces that are within the first of being the nearest, in spans, share in a sample's level.

Up the bank that margin grows by the second, or a crease would part two rivers where they meet.
"""

BUMPS = 0.3  # The height of the bed's small bumps, in depths.
BAR_HEIGHT = 1.9  # The same for its bars and pools. More lets more bars break the surface.
BAR_TOP = 0.2  # The share of its height that a bar keeps above the water.
BARS_ACROSS = (1.15, 0.8)  # The half-widths from midstream at which they start, and are full.
FULL_CUT = 1.1  # Within so many half-widths of midstream, the bed is cut in full.
FULL_LEVEE = 0.8  # The `presence` from which a river has its levees in full.

PAIRS = 2**17
"""Pairs of a sample and a piece of river that are measured at a time."""


def span(half_width: Array, spacing: float) -> Array:
    """The half-width by which a river's banks are laid out."""
    widened: Array = np.hypot(
        half_width, FOOTPRINT * min(max(spacing, FINE_SPACING), COARSE_SPACING)
    )
    return widened


def section(across: Array) -> Array:
    """A bed's height over the water, in depths, at so many half-widths from midstream."""
    beyond = np.maximum(across - 1, 0)
    return np.where(across < 1, across * across - 1, beyond / (beyond + 0.5))


@dataclass(frozen=True, eq=False)
class Riverside:
    """Some samples by flat index, and the nearest river to each, `distance` spans away."""

    samples: Array
    distance: Array
    level: Array
    half_width: Array
    presence: Array

    def carved(
        self, heights: Array, banks: Array, roughness: Array, bars: Array, spacing: float
    ) -> Array:
        """The samples' heights with the bed cut in, and a levee where the ground is too low.

        `banks` and `roughness` are noises, for the height of the banks and for small bumps.
        `bars` is one for the bars and pools that only a close-up has.
        """
        wet_width = np.hypot(self.half_width, FOOTPRINT * min(spacing, COARSE_SPACING))
        across = self.distance * span(self.half_width, spacing) / wet_width
        bed = section(across)
        bed *= np.where(bed > 0, BANK_HEIGHT * portable.power(BANK_VARIETY, banks), np.float32(1))
        bed += BUMPS * roughness
        rise = BAR_HEIGHT * bars * smoothstep(*BARS_ACROSS, across)
        bed += rise - (1 - BAR_TOP) * np.maximum(rise + np.minimum(bed, 0), 0)
        change = self.level + depth_of(self.half_width) * bed - heights
        cut = smoothstep(BANK, FULL_CUT, across)
        # Levees would run on into the lake or the sea.
        built = smoothstep(BANK, APRON, self.distance) * smoothstep(
            MOUTH, FULL_LEVEE, self.presence
        )
        carved: Array = heights + change * np.where(change > 0, built, cut)
        return carved


def riversides(rivers: Rivers, xs: Array, ys: Array, spacing: float) -> Iterator[Riverside]:
    """The samples of the grid xs × ys that lie on a river's bed or banks, strip by strip."""
    pieces = np.flatnonzero(rivers.goes_on)
    spans = span(np.maximum(rivers.half_width[pieces], rivers.half_width[pieces + 1]), spacing)
    ends = rivers.places[pieces], rivers.places[pieces + 1]
    box = np.minimum(*ends) - BANK * spans[:, None], np.maximum(*ends) + BANK * spans[:, None]
    columns, rows = (
        portable.argsort(xs),
        portable.argsort(ys),
    )  # across a seam, they are not in order
    left, right = (np.searchsorted(xs[columns], corner[:, 0]) for corner in box)
    bottom, top = (np.searchsorted(ys[rows], corner[:, 1]) for corner in box)
    strips = -(-int(((right - left) * (top - bottom)).sum()) // PAIRS)
    for strip in blocks(len(ys), -(-len(ys) // strips)) if strips else ():
        low, high = (np.clip(row, strip.start, strip.stop) for row in (bottom, top))
        # A piece's box is cut into its rows, and each of those into its samples.
        of_line, row = ranges(low, (high - low) * (right > left))
        line, column = ranges(left[of_line], (right - left)[of_line])
        row, column = rows[row][line], columns[column]
        found = _nearest(rivers, pieces[of_line][line], xs[column], ys[row], spacing)
        yield _gathered(rivers, row * len(xs) + column, *found)


def _nearest(
    rivers: Rivers, piece: Array, x: Array, y: Array, spacing: float
) -> tuple[Array, Array, Array]:
    """For pairs of a piece and a place: the piece, how far along it, and how many spans aside."""
    after, spans = rivers.around[1], span(rivers.half_width, spacing).astype(np.float32)
    run_x, run_y = (rivers.places[after] - rivers.places).T.astype(np.float32)
    inverse = 1 / np.maximum(run_x * run_x + run_y * run_y, np.float32(1e-18))
    dx, dy = (
        (at - start.take(piece)).astype(np.float32)
        for at, start in zip((x, y), rivers.places.T, strict=True)
    )
    run_x, run_y = run_x.take(piece), run_y.take(piece)
    along = (dx * run_x + dy * run_y) * inverse.take(piece)
    within = np.clip(along, 0, 1)
    dx -= within * run_x
    dy -= within * run_y
    local_span = spans.take(piece) + within * (spans[after] - spans).take(piece)
    return piece, along, np.sqrt(dx * dx + dy * dy) / local_span


def _gathered(rivers: Rivers, sample: Array, piece: Array, along: Array, away: Array) -> Riverside:
    """Blend the values of the pieces nearest to each sample, so that no step shows between two."""
    first = sample.min() if len(sample) else 0
    slot = sample - first
    least = np.full(slot.max(initial=0) + 1, BANK, np.float32)
    np.minimum.at(least, slot, away)
    weight = (least + BLEND + BANK_BLEND * np.maximum(least - APRON, 0)).take(slot) - away
    weight *= np.minimum(BANK - away, 1)
    pairs = np.flatnonzero((weight > 0) & (away < BANK))
    slot, piece, along, weight = slot[pairs], piece[pairs], along[pairs], weight[pairs] ** 2
    reached = np.flatnonzero(least < BANK)
    total = np.bincount(slot, weight, len(least))[reached]
    before, after = rivers.around

    def blended(values: Array) -> Array:
        mean: Array = np.bincount(slot, weight * values, len(least))[reached] / total
        return mean.astype(np.float32)

    def between(values: Array, share: Array) -> Array:
        mixed: Array = values[piece] + share * (values[piece + 1] - values[piece])
        return mixed

    # A piece's slope is carried on past its ends, or a steep stream would fall in steps.
    level = np.clip(
        between(rivers.level, along), rivers.level[after[piece + 1]], rivers.level[before[piece]]
    )
    others = (between(v, np.clip(along, 0, 1)) for v in (rivers.half_width, rivers.presence))
    return Riverside(reached + first, least[reached], blended(level), *map(blended, others))
