"""Reduces a camera's move to a few poses, each of which covers a straight piece of it."""

import math
from collections.abc import Sequence

import numpy as np

from .. import portable
from ..arrays import Array
from ..plants.stems import norm
from .focus import Pose

MOST_PIECES = 12
"""For one camera. Each adds to the time that planting takes."""

PIECE_TURN = math.radians(12)
"""A piece is split if the camera looks further than this from its mean direction."""


def pieces(moments: Sequence[Pose], tolerance: float) -> list[Pose]:
    """Poses that see all that the moments do, from no further off. `tolerance` is a length."""
    if len(set(moments)) == 1:
        return [moments[0]]
    eyes, gazes = (np.array([getattr(m, name) for m in moments]) for name in ("eye", "gaze"))

    def covering(first: int, last: int) -> tuple[float, int, int, Pose]:
        span = slice(first, last + 1)
        pose, turn = _covering(eyes[span], gazes[span], moments[span])
        misfit = max(pose.slack / tolerance, turn / PIECE_TURN) if last - first > 1 else 0
        return misfit, first, last, pose

    found = [covering(0, len(moments) - 1)]
    while len(found) < MOST_PIECES and (worst := max(found, key=lambda piece: piece[:2]))[0] > 1:
        _, first, last, _ = worst
        middle, at = (first + last) // 2, found.index(worst)
        found[at : at + 1] = covering(first, middle), covering(middle, last)
    return [pose for *_, pose in found]


def _covering(eyes: Array, gazes: Array, moments: Sequence[Pose]) -> tuple[Pose, float]:
    """One pose for some moments, and the furthest that they turn from it."""
    middle, sweep = (eyes[0] + eyes[-1]) / 2, (eyes[-1] - eyes[0]) / 2
    gaze = gazes.sum(axis=0) + 1e-6 * gazes[0]
    gaze /= math.hypot(*gaze)
    turns = 2 * portable.arctan2(norm(gazes - gaze), norm(gazes + gaze))
    spread = min(max(turns + [moment.spread for moment in moments]), math.pi)
    radius = max(moment.radius for moment in moments)
    line = Pose(tuple(middle.tolist()), sweep=tuple(sweep.tolist()))
    slack = float(line.sight(*eyes.T)[0].max())
    pose = Pose(line.eye, tuple(gaze.tolist()), float(spread), radius, line.sweep, slack)
    return pose, turns.max()
