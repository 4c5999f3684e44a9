"""Rivers as smooth lines, each point with its water's level and width."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...noise import Noise
from ..window import Grid, sides
from .courses import Courses
from .lakes import RIM, Lakes
from .loops import LOOP_LENGTH, LOOP_SMOOTHING, joined_early, loops
from .lowland import Lowland, cell_sides, read

WIDEST, WIDENING = 0.0055, 0.35
"""A river's half-width is WIDEST · catchment^WIDENING. True widths would be too thin to see."""

DEEPEST = 0.0034
"""The depth of the widest river. Depth grows with the root of the width."""

INCISION = 0.5
"""How many of its depths a river's surface lies below the ground that it found."""

SPRING_LENGTH, SPRING_WIDTH = 0.05, 0.25
"""Over this length a stream grows to its full width, from this share of it."""

BEND_LENGTH, SHORTEST_BEND = 22, 0.028
"""A meander's wavelength in half-widths, and at least in lengths of the world."""

SWING = 0.17
"""How far a meander swings out, in wavelengths."""

MEANDER_CLIMB = 0.012
"""A river doesn't swing out onto ground that lies this far above or below it."""

POOLS, UNEVENNESS = 55, 0.3
"""How often across the world a river swells and narrows, and by how much. 0 makes a canal."""

MOUTH = 0.5
"""A river's `presence` where it meets a lake or the sea."""

OUTFLOW, MERGED = 0.6, 1.3
"""The nearness of a lake, over its rim's, from which a river has its level, and is part of it."""

SEAM_MARGIN = 0.05
"""On seamless land, rivers are repeated this far beyond each edge, so their banks reach in."""


@dataclass(frozen=True, eq=False)
class Rivers:
    """A table with a row for each point, from source to mouth, one course after another."""

    table: Array

    @classmethod
    def none(cls) -> "Rivers":
        return cls(np.empty((0, 6)))

    @property
    def places(self) -> Array:
        return self.table[:, :2]

    @property
    def level(self) -> Array:
        return self.table[:, 2]

    @property
    def half_width(self) -> Array:
        return self.table[:, 3]

    @property
    def presence(self) -> Array:
        """1 on a river of its own, falling to 0 where it has merged into other water."""
        return self.table[:, 4]

    @property
    def goes_on(self) -> Array:
        """Whether the next row is the next point of the same course."""
        return self.table[:, 5] > 0

    @property
    def around(self) -> tuple[Array, Array]:
        """The rows before and after each. At a course's end, that is its own."""
        rows = np.arange(len(self.table))
        return rows - np.roll(self.goes_on, 1), rows + self.goes_on


def depth_of(half_width: Array) -> Array:
    """A river's depth in midstream."""
    depth: Array = DEEPEST * np.sqrt(half_width / WIDEST)
    return depth


@dataclass(frozen=True, eq=False)
class RiverFitter:
    """The land that rivers are fitted into: the `ground` on its `grid`, and its still water."""

    ground: Array
    grid: Grid
    lowland: Lowland
    lakes: Lakes
    sea: float
    looping: float = 0
    """From 0 to 1, how far its meanders grow into loops."""

    def rivers(self, courses: Courses, area: Array) -> Rivers:
        """Give courses their bends, levels and widths. `area` is each cell's catchment."""
        if not len(courses.cells):
            return Rivers.none()
        places = self._places(courses)
        run = courses.total(np.hypot(*(places - places[courses.before]).T))
        width = WIDEST * portable.power(area[courses.cells], WIDENING).astype(float)
        width[courses.last] = width[courses.before[courses.last]]
        width *= SPRING_WIDTH + (1 - SPRING_WIDTH) * smoothstep(0, SPRING_LENGTH, run)
        width = _evened(courses, width)
        # A large river can't turn as sharply as a brook.
        passes = 10 + round(LOOP_SMOOTHING * self.looping)
        places = courses.smoothed(places, passes, np.clip(2 * width / WIDEST, 0.25, 1))
        places = places + self._meanders(courses, places, width)
        pools, *drift = (
            2 * Noise("fractal", seed, POOLS, 2, gain=0.7).sample(places) - 1 for seed in range(3)
        )
        places = places + (2 * UNEVENNESS * width * np.array(drift)).T[courses.joint]
        width = width * (1 + UNEVENNESS * pools)
        level, merged = self._levels(courses, places, width)
        joining = courses.joint != np.arange(len(level))
        at_mouth = ~(merged[courses.before] & merged[courses.after] | courses.last)
        presence = np.where(merged, MOUTH * at_mouth, 1) * ~(joining | courses.first)
        table = np.column_stack([places, level, width, presence, ~courses.last])
        shown = presence + presence[courses.before] + presence[courses.after] > 0
        if self.looping:
            shown &= joined_early(courses, table)
        return self._repeated(_rounded(_kept(Rivers(table), shown)))

    def _places(self, courses: Courses) -> Array:
        """Each course's points, unbroken across a seam, and carried out over an edge."""
        places, grid = self.lowland.places[courses.cells], self.lowland.grid
        if grid.wrap:
            places = places - courses.total(np.round(places - places[courses.before]))
        else:
            row, column = np.divmod(courses.cells, grid.shape[1])
            nodes = np.column_stack([column, row])
            outward = (nodes == grid.counts).astype(int) - (nodes == 0)
            places = places + 1.5 * outward * cell_sides(grid)
        return places

    def _meanders(self, courses: Courses, places: Array, width: Array) -> Array:
        """How far each point swings aside, which it does where the valley's floor has room."""
        along = places[courses.after] - places[courses.before]
        step = np.maximum(np.hypot(*along.T), 1e-9)
        aside = along[:, ::-1] * (-1, 1) / step[:, None]
        bend = np.maximum(BEND_LENGTH * width, max(SHORTEST_BEND, 6 / self.lowland.grid.cells))
        bend = bend * (1 + LOOP_LENGTH * self.looping)
        # The phase counts from the mouth, so that a longer stream keeps the bends that it had.
        turns = courses.total(np.pi * step / bend)
        phase = turns[courses.last][np.cumsum(courses.first) - 1] - turns
        # Slower waves, whose lengths share no factor, vary the bends' spacing and size.
        angle = phase + 1.1 * portable.sin(0.43 * phase)
        uneven = portable.sin(angle) * (1 + 0.4 * portable.sin(0.27 * phase + 1))
        reach = aside * (SWING * bend)[:, None]
        here, swung = (read(self.ground, self.grid, places + side) for side in (0, reach))
        other = read(self.ground, self.grid, places - reach)
        fall = np.abs(here[courses.before] - here[courses.after]) * SWING * bend / step
        climb = np.abs(np.where(uneven > 0, swung, other) - here) + 2 * fall
        room = courses.smoothed(smoothstep(MEANDER_CLIMB, 0, climb), 3)
        swing = reach * (uneven * room * ~(courses.first | courses.last))[:, None]
        if self.looping:
            free = courses.smoothed(room * ~(courses.first | courses.last), 12) * self.looping
            swing = swing + loops(aside, angle, uneven, width) * (bend * free)[:, None]
        return courses.smoothed(swing[courses.joint], 1)

    def _levels(self, courses: Courses, places: Array, width: Array) -> tuple[Array, Array]:
        """The water's level, which never rises, and whether it is that of a lake or the sea."""
        floor = np.minimum(
            self.lowland.heights.take(courses.cells), read(self.ground, self.grid, places)
        )
        level = floor - INCISION * depth_of(width)
        lake, nearness = self.lakes.at(places)
        own = self.lakes.nearness.take(courses.cells) > RIM
        lake = np.where(own, self.lakes.level.take(courses.cells), lake)
        # An outflow keeps its lake's level until it is past the rim.
        still = own | ((nearness > OUTFLOW * RIM) & (floor < lake + depth_of(width)))
        least = courses.backed_up(np.where(still, np.maximum(lake, self.sea), self.sea))
        level = courses.falling(np.where(still, least, np.maximum(level, least)))
        level = np.where(still, least, np.maximum(courses.smoothed(level, 2), least))
        level = courses.falling(level)
        return level, (level <= self.sea) | ((nearness > MERGED * RIM) & (level <= lake))

    def _repeated(self, rivers: Rivers) -> Rivers:
        """On seamless land, every copy of the rivers that comes near the world."""
        if not self.grid.wrap or not len(rivers.table):
            return rivers
        low, high = np.floor(rivers.places.min(axis=0)), np.ceil(rivers.places.max(axis=0))
        shifts = product(*(np.arange(-b, 2 - a) for a, b in zip(low, high, strict=True)))
        copies = Rivers(np.concatenate([rivers.table + (*xy, 0, 0, 0, 0) for xy in shifts]))  # noqa: RUF005
        half = np.divide(sides(self.grid.aspect), 2)
        return _kept(copies, (np.abs(copies.places - half) < half + SEAM_MARGIN).all(axis=1))


def _evened(courses: Courses, width: Array) -> Array:
    """Spread the sudden widening at each junction over a few points."""
    for _ in range(4):
        width = (width[courses.before] + 2 * width + width[courses.after]) / 4
    return width


def _kept(rivers: Rivers, keep: Array) -> Rivers:
    """Some of the points. A course is broken where any are left out."""
    table = rivers.table.copy()
    table[:, 5] = linked = rivers.goes_on & keep & np.roll(keep, -1)
    return Rivers(table[linked | np.roll(linked, 1)])


def _rounded(rivers: Rivers) -> Rivers:
    """Cut every corner, as Chaikin's scheme does, which doubles the points."""
    table = np.stack([(3 * rivers.table + rivers.table[rows]) / 4 for rows in rivers.around], 1)
    table[:, 0, 5], table[:, 1, 5] = 1, rivers.goes_on
    return Rivers(table.reshape(-1, 6))
