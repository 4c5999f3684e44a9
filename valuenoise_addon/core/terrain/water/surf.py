"""How waves run in to a sea's shore. Lengths are in real metres."""

import itertools
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, gradient, shifted, smoothstep
from ...raster import blur, displaced, padded

GRAVITY = 9.81

SPEED_DEPTHS = (1, 8)
"""A wave runs at √(g · depth), for depths between these. Surf and swell are about that quick."""

SHORE_DEPTH = 0.8
"""Waves make for the line where the water is this deep, on a reef as well as on a beach."""

SPENT = (-30, -12)
"""The seconds beyond that line at which they have died, and at which they begin to."""

REACH, FULL_SIZE = 75, 0.6
"""The seconds from the shore at which the waves that run to it have faded into the open sea's,
and the share of that within which they have their full size."""

ROUNDING = 25
"""From so many seconds out, a crest is smooth where the waves of two shores meet."""

MOST_STEPS = 48
"""The most samples from the shore over which they are followed."""

OPEN_DEPTH, FETCH = 5, 450
"""Waves come from water that is deeper than the first, within the second of a place."""

EXPOSURE = (0.03, 0.42)
"""The shares of such water around a place at which it is sheltered, and has the full surf."""

OUTLOOK, ENCLOSED_SIZE = (0.12, 0.3), 0.06
"""The shares of the compass that lead out to sea between which the swell arrives. In a fjord, where
none does, waves keep a share of their size."""

APPROACH, SHELF, SHELF_SIZE = 130, (2.5, 9), 0.35
"""The depth so many metres seaward sets their size. Over the shallowest shelf they keep a share."""

LEE = (-0.7, -0.1)
"""The cosines between which a shore that turns its back on the open water loses its waves."""

EDGE = 6
"""Over so many samples the surf dies away towards the land's edge, beyond which there is none."""


@dataclass(frozen=True, eq=False)
class Surf:
    """Fields on the sea's grid."""

    seconds: Array
    """How long a wave takes from here to the shore. It is negative beyond it."""
    seaward: Array
    """x and y of the way that waves come from. Its length, from 0 to 1, is their size."""


def surf(depth: Array, spacing: float, wrap: bool) -> Surf:
    """The surf over a grid of depths, which are negative on land."""
    crossing = np.float32(spacing) / np.sqrt(np.float32(GRAVITY) * np.clip(depth, *SPEED_DEPTHS))
    reach = min(REACH, MOST_STEPS * float(crossing.min()) / 2**0.5)
    beyond = depth - np.float32(SHORE_DEPTH)
    seconds = np.sign(beyond) * _time_to_shore(beyond, crossing, reach, wrap)
    seconds += (blur(seconds, wrap, 2) - seconds) * smoothstep(0, ROUNDING, seconds)
    seaward = np.dstack(gradient(padded(seconds, wrap), 1))
    seaward /= np.maximum(np.hypot(seaward[..., 0], seaward[..., 1]), crossing / 2)[..., None]
    size = _exposure(depth, seaward, spacing, wrap) * smoothstep(reach, reach * FULL_SIZE, seconds)
    size *= smoothstep(*SPENT, seconds)
    if not wrap:
        rows, columns = (np.minimum(np.arange(n), np.arange(n)[::-1]) for n in depth.shape)
        size *= smoothstep(0, EDGE, np.minimum.outer(rows, columns).astype(np.float32))
    return Surf(seconds.astype(np.float32), (seaward * size[..., None]).astype(np.float32))


def _exposure(depth: Array, seaward: Array, spacing: float, wrap: bool) -> Array:
    """From 0 in an inlet or behind a reef, to 1 on a steep shore that faces the open sea."""
    fetch = min(max(round(FETCH / spacing), 1), MOST_STEPS)
    open_water = blur((depth > OPEN_DEPTH).astype(np.float32), wrap, fetch)
    x, y = np.moveaxis(seaward, -1, 0)
    out_x, out_y = gradient(padded(open_water, wrap), 1)
    facing = (x * out_x + y * out_y) / np.maximum(np.hypot(out_x, out_y), np.float32(1e-6))
    samples = np.float32(min(APPROACH / spacing, MOST_STEPS))
    shelf = smoothstep(*SHELF, displaced(depth, x * samples, y * samples, wrap))
    exposure: Array = smoothstep(*EXPOSURE, open_water) * smoothstep(*LEE, facing)
    exposure *= SHELF_SIZE + (1 - SHELF_SIZE) * shelf
    sea = (depth > 0).astype(np.float32)
    outlook = blur(_open_share(depth > 0), wrap, fetch) / (
        blur(sea, wrap, fetch) + np.float32(1e-6)
    )
    exposure *= ENCLOSED_SIZE + (1 - ENCLOSED_SIZE) * smoothstep(*OUTLOOK, outlook)
    return exposure


def _open_share(sea: Array) -> Array:
    """The share of eight directions in which there is only sea, out to the land's edge."""
    (rows, columns), share = sea.shape, np.zeros(sea.shape, np.float32)
    for dy, dx in set(itertools.product((-1, 0, 1), repeat=2)) - {(0, 0)}:
        clear, step = sea, 1
        while step < max(rows, columns):  # each round doubles the distance that is known
            wide = np.pad(clear, step, constant_values=True)
            clear = clear & wide[step * (1 + dy) :, step * (1 + dx) :][:rows, :columns]
            step *= 2
        share += clear
    return share / 8


def _time_to_shore(depth: Array, crossing: Array, reach: float, wrap: bool) -> Array:
    """Solve the eikonal equation, |∇T| = 1 / speed, by Godunov's upwind scheme.

    `crossing` is the time in which a wave crosses a cell. Beyond `reach`, T is only large.
    """
    around = padded(depth, wrap)
    neighbours = [shifted(around, *step) for step in ((0, 1), (0, -1), (1, 0), (-1, 0))]
    on_shore = np.any([(each > 0) != (depth > 0) for each in neighbours], axis=0)
    # Beside the shore, the waterline lies where the depth's steepest line reaches 0.
    falls = [np.abs(each - depth) for each in neighbours]
    fall = np.hypot(np.maximum(*falls[:2]), np.maximum(*falls[2:]))
    known = crossing * np.abs(depth) / np.maximum(fall, np.float32(1e-9))
    far = np.float32(reach) + 2 * crossing.max()
    seconds = np.where(on_shore, known, far)
    for _ in range(int(2**0.5 * reach / crossing.min()) + 2):
        around = padded(seconds, wrap)
        x = np.minimum(shifted(around, 0, 1), shifted(around, 0, -1))
        y = np.minimum(shifted(around, 1, 0), shifted(around, -1, 0))
        gap = np.minimum(np.abs(x - y), crossing)
        arrival = np.minimum(x, y) + (gap + np.sqrt(2 * crossing * crossing - gap * gap)) / 2
        seconds = np.where(on_shore, known, np.minimum(seconds, arrival))
    return seconds
