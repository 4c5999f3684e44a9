"""A moving camera's focus covers every moment of its move, in a few pieces."""

import math

import numpy as np
import pytest

from valuenoise_addon.core.scenery.focus import Focus, Pose
from valuenoise_addon.core.scenery.moves import MOST_PIECES, pieces

TIME = np.linspace(0, 1, 120)
MOVES = {
    "dolly": (0 * TIME, 200 * TIME, 0 * TIME),
    "track": (200 * TIME, 0 * TIME, 0 * TIME),
    "pan": (0 * TIME, 0 * TIME, 3 * TIME),
    "circle": (100 * np.cos(7 * TIME), 100 * np.sin(7 * TIME), -7 * TIME),
    "there and back": (0 * TIME, 200 * np.sin(math.pi * TIME), 0 * TIME),
}


def moments(name):
    return [
        Pose((x, y, 5), (math.sin(turn), math.cos(turn), 0), 0.5)
        for x, y, turn in zip(*MOVES[name], strict=True)
    ]


@pytest.mark.parametrize("name", MOVES)
def test_nothing_counts_as_further_off_than_at_any_moment(name):
    points = np.random.default_rng(0).uniform(-300, 300, (3, 2000)) * [[1], [1], [0.05]]
    every, few = Focus(tuple(moments(name))), Focus(tuple(pieces(moments(name), 0.5)))
    assert len(few.poses) <= MOST_PIECES
    assert few.sees(*points)[every.sees(*points)].all()
    ratios = few.remoteness(*points) / every.remoteness(*points)
    assert ratios.max() < 1.001 and np.median(ratios) > 0.8


def test_a_straight_move_is_one_piece_and_a_still_camera_is_itself():
    assert len(pieces(moments("dolly"), 0.5)) == 1
    still = Pose((1, 2, 3), (0, 1, 0), 0.5)
    assert pieces([still] * 9, 0.5) == [still]
