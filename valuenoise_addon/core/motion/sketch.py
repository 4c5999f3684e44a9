"""Noise along a line, which makes it look drawn by hand."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..noise import Noise
from ..noise.noise import layers_of
from ..settings import Settings, group, setting
from ..settings.kinds import Number

FEWEST_POINTS, MOST_POINTS = 16, 20_000
"""The limits on the points that are added to one line."""
POINTS_PER_CELL = 4


@dataclass(frozen=True)
class Sketch(Settings):
    """How far, and how quickly, a sketched line wobbles."""

    amplitude: float = setting(
        0.03, Number(0, 1e6, soft=(0, 0.5), length=True), "Set the furthest that the line strays"
    )
    thickness: float = setting(0, Number(), "Vary the line's thickness by up to this share")
    noise: Noise = group(Noise(frequency=2.5, layers=3, gain=0.4), "Describe the noise")


def wobble(sketch: Sketch, line: Array, closed: bool, index: int) -> Array | None:
    """Redraw a line whose rows are x, y, z, radius and tilt. Gives None if it has no length."""
    if closed:
        line = np.vstack([line, line[:1]])
    lengths = np.linalg.norm(np.diff(line[:, :3], axis=0), axis=1)
    line, corners = line[np.r_[True, lengths > 0]], np.cumsum(np.r_[0, lengths[lengths > 0]])
    length = float(corners[-1])
    if not 1e-9 < length < 1e9:
        return None

    # Every corner stays, with enough points between for the finest layer.
    finest = max(layer.axes[0].frequency for layer in layers_of(sketch.noise))
    step = max(min(1 / POINTS_PER_CELL / finest, length / FEWEST_POINTS), length / MOST_POINTS)
    parts = zip(corners, corners[1:], np.ceil(np.diff(corners) / step).astype(int), strict=False)
    along = np.concatenate(
        [*(np.linspace(*part, endpoint=False) for part in parts), [length][closed:]]
    )

    def at(distance: Array) -> Array:
        distance = distance % length if closed else distance
        return np.stack([np.interp(distance, corners, column) for column in line.T], axis=1)

    def offset(channel: int) -> Array:
        seed = (sketch.noise.seed + 7919 * (4 * index + channel)) % 2**31
        noise = sketch.noise.replace(seed=seed, period=(length * closed,))
        return noise.sample(along[:, None], signed=True, footprint=step)[:, None]

    # The heading is averaged over some distance, so that the offset doesn't jump at a corner.
    reach = min(max(2 * sketch.amplitude, step), length / 4)
    heading = (at(along + reach) - at(along - reach))[:, :3]
    heading /= np.maximum(np.linalg.norm(heading, axis=1, keepdims=True), 1e-30)
    normal = _plane(line[:, :3])
    if normal is None:
        push = np.hstack([offset(channel) for channel in (0, 2, 3)]).astype(np.float64)
        push -= heading * np.sum(push * heading, axis=1, keepdims=True)
        push /= np.maximum(np.linalg.norm(push, axis=1, keepdims=True), 1)
    else:
        push = np.cross(normal, heading) * offset(0)
    drawn = at(along)
    drawn[:, :3] += sketch.amplitude * push
    drawn[:, 3:4] *= 1 + sketch.thickness * offset(1)
    return drawn


def _plane(points: Array) -> Array | None:
    """The normal of the plane that a line lies in, if it is flat."""
    centred = points - points.mean(axis=0)
    spread, axes = np.linalg.eigh(np.einsum("pi,pj->ij", centred, centred))
    flat = axes[:, spread <= 1e-9 * spread[-1]]
    for usual in np.eye(3)[::-1]:  # a straight line lies in many planes, so prefer z, then y
        normal: Array = flat @ (usual @ flat)
        if (size := np.linalg.norm(normal)) > 0.1:
            normal /= size
            return normal
    return None
