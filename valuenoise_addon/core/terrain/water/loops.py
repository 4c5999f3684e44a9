"""The loops into which a river's meanders grow on a flood plain."""

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from .courses import Courses

LOOP_LENGTH = 0.5  # How much longer they are than other bends, as a share.
LOOP_SMOOTHING = 50  # The passes that straighten the valley's line, so that no loop has a kink.
SWING, NECK = 0.16, 0.1  # How much further they swing out, and their necks close, in wavelengths.
WIDTHS = (0.0012, 0.0026)  # The half-widths between which a river comes to loop.
TOUCH = 1.5  # A tributary joins a river within so many of their two half-widths.


def loops(aside: Array, angle: Array, swing: Array, half_width: Array) -> Array:
    """How far each point moves, in wavelengths, at its `angle` in a wave that swings it `aside`."""
    # Sliding along the valley twice in each wave rounds the bends and narrows their necks.
    slide = aside[:, ::-1] * (1, -1) * portable.sin(2 * angle)[:, None]
    moved: Array = SWING * aside * swing[:, None] + NECK * slide
    return np.asarray(moved * smoothstep(*WIDTHS, half_width)[:, None])


def joined_early(courses: Courses, table: Array) -> Array:
    """End each tributary where it first touches a loop of a larger river, and not beyond it.

    This changes the rows of a `Rivers` table, and returns which of them are still in use.
    """
    kept, numbers = np.ones(len(table), bool), np.arange(len(table))
    junctions = courses.joint[courses.joint != numbers]
    for first, last in zip(numbers[courses.first], numbers[courses.last], strict=True):
        if courses.joint[last] == last:
            continue
        own = numbers[junctions[junctions < last].max(initial=first) + 1 : last]
        own, larger = own[own > first], np.flatnonzero(kept[:first])
        gaps = np.hypot(*(table[own, None, :2] - table[larger, :2]).transpose(2, 0, 1))
        touching = gaps < TOUCH * (table[own, None, 3] + table[larger, 3])
        if touching.any():
            index = int(touching.any(axis=1).argmax())
            end, river = own[index], larger[gaps[index].argmin()]
            table[first : end + 1, 2] = np.maximum(table[first : end + 1, 2], table[river, 2])
            table[end, :3], table[end, 4], kept[end + 1 : last + 1] = table[river, :3], 0, False
    return kept
