"""Which cells carry a river, and those cells strung into courses from source to mouth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import portable
from ...arrays import Array
from ..settings import between
from .drainage import Drainage, jumps_of
from .lowland import Lowland, cell_index

LARGEST_SOURCE, SMALLEST_SOURCE = 0.05, 0.001
"""The share of the world that a stream drains where it starts, as Streams goes from 0 to 1."""

INLET_SHARE = 0.25
"""A lake's largest inlet is shown from where it has gathered this much of its water."""

SHORTEST = 0.02
"""A course that is shorter than this share of the world's side is left out."""

CAPTURE_REACH, CAPTURE_CLIMB = 3, 0.001
"""A stream joins a larger one within this many cells, unless the way climbs more than this."""


@dataclass(frozen=True, eq=False)
class Courses:
    """Runs of cells, end to end in one array.

    `after` is the next point of each, or itself at a mouth. A tributary's last point repeats a cell
    of the course that it joins, and `joint` is that point; for every other point, it is itself.
    """

    cells: Array
    after: Array
    joint: Array

    @cached_property
    def last(self) -> Array:
        """Whether each point ends its course."""
        last: Array = self.after == np.arange(len(self.after))
        return last

    @cached_property
    def first(self) -> Array:
        return np.roll(self.last, 1)

    @cached_property
    def before(self) -> Array:
        before: Array = np.arange(len(self.after)) - ~self.first
        return before

    @cached_property
    def jumps(self) -> list[Array]:
        """The point 1, 2, 4... steps downstream, through every junction."""
        return jumps_of(np.where(self.last, self.joint, self.after))

    def total(self, steps: Array) -> Array:
        """The sum of `steps` from each course's source down to each point."""
        sums = np.cumsum(steps, axis=0)
        total: Array = sums - sums[self.first][np.cumsum(self.first) - 1]
        return total

    def smoothed(self, values: Array, passes: int, rate: Array | float = 1) -> Array:
        """Even values out along the courses. The ends stay, but a tributary's follows its river."""
        shape = (-1, *[1] * (values.ndim - 1))
        pull = (rate * ~(self.first | self.last) / 4).reshape(shape)
        apart = values - values[self.joint]
        for _ in range(passes):
            values = values + pull * (values[self.before] + values[self.after] - 2 * values)
            values = values[self.joint] + apart
        return values

    def falling(self, levels: Array) -> Array:
        """Lower each level to the lowest that lies upstream of it."""
        levels = levels.copy()
        for jump in self.jumps:
            np.minimum.at(levels, jump, levels.copy())
        return levels[self.joint]

    def backed_up(self, levels: Array) -> Array:
        """Raise each level to the highest that lies downstream of it."""
        for jump in self.jumps:
            levels = np.maximum(levels, levels[jump])
        return levels


def source_area(streams: float) -> float:
    """The share of the world that must drain through a cell to make it a river."""
    return between(LARGEST_SOURCE, SMALLEST_SOURCE, streams) if streams else np.inf


def downstream(drainage: Drainage, sources: Array) -> Array:
    """Whether each cell is one of the `sources`, or takes water from one."""
    reached = np.zeros(drainage.way.size, bool)
    reached[sources] = True
    for jump in drainage.jumps:
        reached[jump[reached]] = True
    return reached


def inlets(drainage: Drainage, lakes: Array) -> Array:
    """The cells of each lake's largest inlets. `lakes` numbers their cells, with 0 for land."""
    fed, area = lakes, drainage.area
    for jump in drainage.jumps:
        fed = np.where(fed > 0, fed, fed[jump])
    mouths = np.flatnonzero((lakes == 0) & (lakes[drainage.receivers] > 0))
    largest = np.zeros(lakes.max() + 1, np.float32)
    np.maximum.at(largest, fed[mouths], area[mouths])
    return np.flatnonzero((fed > 0) & (area >= INLET_SHARE * largest[fed]))


def captured(
    lowland: Lowland, brim: Array, receivers: Array, carrying: Array, area: Array
) -> tuple[Array, Array]:
    """The cells that carry rivers and the cell after each, once close neighbours have merged.

    On level ground, streams would run side by side for miles, and their bends would cross.
    """
    cells, grid = np.flatnonzero(carrying), lowland.grid
    row, column = (part[:, None] for part in np.divmod(cells, grid.shape[1]))
    dy, dx = np.mgrid[-CAPTURE_REACH : CAPTURE_REACH + 1, -CAPTURE_REACH : CAPTURE_REACH + 1]
    near = cell_index(grid, row + dy.ravel(), column + dx.ravel())
    larger = carrying[near] & (area[near] > area[cells, None])
    here, which = np.nonzero(larger)
    other = near[here, which]
    half_y, half_x = dy.take(which) // 2, dx.take(which) // 2
    midway = cell_index(grid, row[here, 0] + half_y, column[here, 0] + half_x)
    here = ahead = cells[here]
    takes = np.maximum(brim.take(other), brim.take(midway)) < brim.take(here) + CAPTURE_CLIMB
    for _ in range(3 * CAPTURE_REACH):  # a river is not captured by its own lower course
        ahead = receivers[ahead]
        takes &= ahead != other
    heads = np.setdiff1d(cells, receivers[cells]).tolist()
    onward = receivers.copy()
    onward[here[takes]] = other[takes]
    links: dict[int, int] = {}
    for cell in heads:
        while cell not in links:
            links[cell] = int(onward[cell])
            cell = links[cell]
    return np.array(list(links), np.intp), np.array(list(links.values()), np.intp)


def trace(cells: Array, receivers: Array, area: Array, shortest: float) -> Courses:
    """String cells together by their `receivers`. At a junction, the larger branch goes on."""
    order = portable.argsort(-area[cells])
    donors: dict[int, list[int]] = {}
    waiting: list[tuple[int, list[int]]] = []
    for cell, receiver in zip(cells[order].tolist(), receivers[order].tolist(), strict=True):
        if cell == receiver:
            waiting.append((-1, [cell]))
        else:
            donors.setdefault(receiver, []).append(cell)
    points: list[int] = []
    ends, joints = [], []
    for joins, run in waiting:  # it grows, as each course finds its tributaries
        while run[-1] in donors:
            run.append(donors[run[-1]][0])
        if len(run) < shortest:
            continue
        end = len(points) + len(run) - 1
        for back, cell in enumerate(run):
            if back or joins < 0:
                waiting += [(end - back, [cell, other]) for other in donors.get(cell, [])[1:]]
        points += reversed(run)
        ends.append(end)
        joints.append(end if joins < 0 else joins)
    joint = np.arange(len(points))
    after = joint + 1
    after[ends], joint[ends] = ends, joints
    return Courses(np.array(points, np.intp), after, joint)
