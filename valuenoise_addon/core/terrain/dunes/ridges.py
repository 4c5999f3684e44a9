"""The shape of dunes, at any place and in any detail. The wind blows along x.

Dunes of one size stand in rows, and each row has a winding line for the foot of its slip face. The
sand is the lower of two surfaces: a windward slope, on which the smaller dunes ride, and the plane
that rises from the foot at the angle of repose. So the crest is their exact intersection, and stays
sharp however closely it is sampled. Lengths and heights are both in the world's side.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, smoothstep
from ..sources.source import Source

REPOSE = 0.6
"""The slope of a slip face."""


@dataclass(frozen=True)
class DuneSize:
    """Dunes of one size."""

    spacing: float
    """The metres from one row to the next."""
    height: float
    """That of the tallest, in metres."""
    bend: float
    """How far the rows bend together, in rows. More turns them further from the wind."""
    side: int
    """-1 or 1 for rows that lie aslant to one side, and 0 for rows across the wind."""
    gaps: tuple[float, float]
    """The values of a noise between which they die out, and leave the ground bare."""


SIZES = (
    DuneSize(48, 4.5, 1.4, -1, (0.45, -0.5)),
    DuneSize(170, 25, 1.2, 1, (1.1, -0.2)),
    DuneSize(560, 100, 0.9, 0, (1.5, -0.1)),
)
"""From the smallest to the largest."""

TALLEST = SIZES[-1].height
CRESTS = 0.7
"""The share of the sand's depth that the high crests reach."""

BEND_LENGTH, GAP_LENGTH = 3.6, 3.5  # The widths of bends and of gaps, in rows.
SWAY, SWAY_LENGTH = 0.28, 0.62  # How far one row winds by itself, and over what length, in rows.
LAG = 0.15  # How far a row's tall parts lag behind its low ones, which become its horns.
SUMMITS = 0.5  # The distance between a row's summits, in rows.
LENGTH = 2 - 2 * (SWAY + LAG)  # That of a dune along the wind. Only two rows can reach a place.
TOE = 0.15  # More makes the windward slope more concave.
STARVED = 0.1  # The share of its full height that every dune lacks, so that low ones break up.
RIDING = 0.25  # Smaller dunes are back at this share of a dune's height.
FORMING = (0.2, 0.5)  # A size appears as the sand gets these shares of its height deep.
ROUNDING = 1.1  # A crest is rounded over so many samples, or the grid would make it a saw.
RESOLVED = (2.5, 6)  # A size fades in between so many samples to a row.
MOST_TILT = 0.25  # On steeper ground than this, a slip face is not at rest.
STEP = 0.02  # Slopes are measured over this share of a row.


@dataclass(frozen=True, eq=False)
class DuneGrid:
    """The grid xs × ys, whose samples are `spacing` apart, on land with this `metre`."""

    source: Source
    xs: Array
    ys: Array
    spacing: float
    metre: float
    tilt: tuple[Array, Array]
    """The ground's rise along x and y, which a slip face allows for."""

    def thickness(self, depth: Array, sheet: Array) -> Array:
        """The sand's thickness, where it may be `depth`. Off the `sheet`, troughs are left bare."""
        sand = np.zeros_like(depth)
        for number, size in enumerate(SIZES):
            rows = 2 * max(round(0.5 / (size.spacing * self.metre)), 1)
            full = np.float32(size.height * self.metre)
            tall = np.minimum(depth, full) * smoothstep(*FORMING, depth / full)
            tall *= np.float32(smoothstep(*RESOLVED, 1 / (rows * self.spacing)))
            if tall.any():
                swept = sand * np.minimum(2 * tall / full, 1) * (1 - sheet)
                sand = self._heaped(sand, swept, tall, size, rows, 80 + 4 * number)
        return sand

    def _heaped(
        self, smaller: Array, swept: Array, tall: Array, size: DuneSize, rows: int, salt: int
    ) -> Array:
        """The sand with `rows` of dunes under the `smaller` ones, less the `swept` between them."""
        xs, ys, step = self.xs, self.ys, STEP / rows
        bends = self.source.helper(salt, rows / BEND_LENGTH, 2, 0.3)
        here, east, north = (
            np.float32(size.bend) * bends.grid(xs + dx, ys + dy, signed=True)
            for dx, dy in ((0, 0), (step, 0), (0, step))
        )
        along, across = 1 + (east - here) / STEP, size.side / 2 + (north - here) / STEP
        place = rows * (xs + size.side / 2 * ys[:, None]) + here
        first = np.ceil(place - SWAY - LAG)
        numbers = np.arange(first.min(), first.max() + 2)
        index = (first - numbers[0]).astype(np.intp) + len(numbers) * np.arange(len(ys))[:, None]
        before = (first - place).astype(np.float32)

        vigours, sways = self._rows(numbers, ys, size, rows, salt)
        turns = (self._rows(numbers, ys + step, size, rows, salt)[1] - sways) / STEP
        gaps = self.source.helper(salt + 3, rows / GAP_LENGTH, 2).grid(xs, ys, signed=True)
        supply = smoothstep(*size.gaps, gaps)
        sand, rounding = smaller - swept, np.float32(ROUNDING * REPOSE * self.spacing)
        for row in (0, 1):
            vigour, sway, turn = (table.take(index + row) for table in (vigours, sways, turns))
            upwind = before + row + sway
            slant = np.maximum(np.hypot(along, across - turn), 0.3)
            uphill = (self.tilt[0] * along + self.tilt[1] * (across - turn)) / slant
            slip_face = (REPOSE + uphill.clip(-MOST_TILT, MOST_TILT)) * upwind / (rows * slant)
            rise = _windward(vigour * supply * (1 - upwind / LENGTH) - STARVED)
            riding = smaller - swept * smoothstep(RIDING, 0, rise)
            sand = np.maximum(sand, _lower(riding + tall * rise, slip_face, rounding))
        return sand

    def _rows(
        self, numbers: Array, ys: Array, size: DuneSize, rows: int, salt: int
    ) -> tuple[Array, Array]:
        """For each y and row: its share of the full height, and how far downwind its foot lies."""
        # On seamless land, a row that lies aslant goes twice round before it meets itself.
        which = numbers / rows * (1 + abs(size.side))
        places = np.stack(np.broadcast_arrays(which, ys[:, None] - size.side * which), axis=-1)
        period = (1, 1 + abs(size.side)) if self.source.seamless else 0

        def along_rows(salt: int, length: float) -> Array:
            noise = self.source.helper(salt, rows / length, 2, 0.3)
            unrelated = noise.replace(stretch=(1.7 * length, 1), period=period)
            return unrelated.sample(places, signed=True)

        summits = along_rows(salt + 1, SUMMITS)
        sways = SWAY * along_rows(salt + 2, SWAY_LENGTH) - LAG * summits
        return 0.62 + 0.38 * summits, sways


def _windward(ramp: Array) -> Array:
    """A ramp whose toe is eased into the ground."""
    climbed = np.maximum(ramp, 0)
    eased: Array = (1 + TOE + STARVED) * climbed * climbed / (climbed + TOE)
    return eased


def _lower(one: Array, other: Array, rounding: np.float32) -> Array:
    """The lower of two surfaces, with a fillet where they are within `rounding` of each other."""
    near = np.maximum(rounding - np.abs(one - other), 0)
    lower: Array = np.minimum(one, other) - near * near / (4 * rounding)
    return lower
