"""A route through the land, and the few keys that move a camera along it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ... import portable
from ...arrays import Array, smoothstep
from ..framing import Shot

EASING = 0.22
"""The share of the time in which a move gathers speed, and in which it loses it."""

GRAVITY = 9.81
BANKING, MOST_BANK = 0.15, math.radians(5)
"""A camera leans by this share of what an aircraft would in the same turn, up to a limit."""

ANGLE_TOLERANCE = math.radians(0.5)
"""How far the keys may leave the route's angles."""


@dataclass(frozen=True, eq=False)
class Route:
    """Evenly spaced stations, in real metres."""

    eyes: Array
    bearing: Array
    pitch: Array
    shot: Shot
    """Its main picture, which the lens and the light suit."""
    tolerance: float
    """The metres by which the keys may leave the stations."""
    banks: bool = True


@dataclass(frozen=True, eq=False)
class FlightKeys:
    """Cubic Hermite keys. Their columns are x, y, z, bearing, pitch and roll to the right."""

    frames: Array
    """Counted from the first."""
    values: Array
    slopes: Array
    """The change in one frame."""

    def at(self, frames: Array) -> Array:
        """The values between the keys."""
        after = np.searchsorted(self.frames, frames).clip(1, len(self.frames) - 1)
        span = (self.frames[after] - self.frames[after - 1])[:, None]
        t = (frames - self.frames[after - 1])[:, None] / span
        start, end = self.values[after - 1], self.values[after]
        bend = self.slopes[after - 1] * (1 - t) - self.slopes[after] * t
        return np.asarray(start + (end - start) * smoothstep(0, 1, t) + bend * span * t * (1 - t))


def keys_along(route: Route, frames: int, seconds: float) -> FlightKeys:
    """As few keys as follow a route, from rest to rest, over so many frames."""
    time = np.linspace(0, 1, frames)
    pace = smoothstep(0, EASING, np.minimum(time, 1 - time)) + 1e-9
    gone = np.concatenate([[0], np.cumsum(pace[1:] + pace[:-1])])
    stations, along = np.linspace(0, 1, len(route.eyes)), gone / gone[-1]
    columns = [np.interp(along, stations, c) for c in (*route.eyes.T, route.bearing, route.pitch)]
    east, north, _, turn, _ = np.gradient(columns, seconds / (frames - 1), axis=1)
    lean = BANKING * np.hypot(east, north) * turn / GRAVITY * route.banks
    roll = smoothed(MOST_BANK * portable.tanh(lean / MOST_BANK), frames // 8) * pace
    tolerances = np.repeat([route.tolerance, ANGLE_TOLERANCE], 3)
    return _fitted(np.column_stack([*columns, roll]), tolerances)


def _fitted(values: Array, tolerances: Array) -> FlightKeys:
    """Halve each span between two keys, until none strays too far."""
    frames, slopes = np.arange(len(values)), np.gradient(values, axis=0)
    chosen, slopes[[0, -1]] = frames[[0, -1]], 0
    while True:
        keys = FlightKeys(chosen, values[chosen], slopes[chosen])
        strays = (abs(keys.at(frames) - values) > tolerances).any(axis=1)
        if not strays.any():
            return keys
        after = np.searchsorted(chosen, frames[strays])
        chosen = np.union1d(chosen, (chosen[after - 1] + chosen[after]) // 2)


def smoothed(values: Array, reach: int) -> Array:
    """A weighted mean of the values within `reach` along the last axis. The ends are held."""
    weights = smoothstep(reach + 1, 0, abs(np.arange(-reach, reach + 1.0)))
    return np.asarray(np.einsum("...k,k->...", _windows(values, reach), weights / weights.sum()))


def smoothly_above(values: Array, reach: int) -> Array:
    """A smooth line that is nowhere below them."""
    return smoothed(_windows(values, reach).max(axis=-1), reach)


def _windows(values: Array, reach: int) -> Array:
    widths = [(0, 0)] * (values.ndim - 1) + [(reach, reach)]
    return sliding_window_view(np.pad(values, widths, "edge"), 2 * reach + 1, axis=-1)
