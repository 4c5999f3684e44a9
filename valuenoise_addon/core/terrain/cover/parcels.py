"""The plan of farmland: a seamless image of fields, which the material and the plants both read.

The land is shared out between farms. Each has its own grain, along which it is cut into strips,
and each strip into fields. The image covers `WIDEST` metres, as the widest swatch does.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ... import portable
from ...arrays import Array, blocks
from ...noise import Noise
from ...raster import interpolated
from .swatches import WIDEST

SIDE = 1024
"""Its pixels are 3.9 m wide, so a field's values are exact from 5.5 m inside its edge."""

FURTHEST = 32
"""The metres inside a field at which its distance from the edge levels off."""

FARMS = 4  # Along each side.
STRIP, LENGTH = 150, 185  # A field's mean sides, in metres.
UNEVEN = 0.62  # How much they vary. At 1 some fields would have no width.
SKEW = 0.3  # How far a strip's hedges lean from square, at the most.
BEND = (9, 40)  # The frequency of the bends in all the lines, and their size in metres.
_CUTS = 32  # No farm is so many strips or fields across.


@dataclass(frozen=True, eq=False)
class Parcel:
    """The field at each of some places."""

    crop: Array
    """A random number from 0 to 1."""
    inside: Array
    """The metres to its nearest edge."""
    bearing: Array
    """That of its furrows, in half turns."""

    @classmethod
    def at(cls, u: Array, v: Array) -> "Parcel":
        """At places that are measured in widths of the image."""
        (corner, across, up), (crop, inside, bearing) = _pixels(u, v), _planes()
        nearest = corner + (across > 0.5) + (SIDE + 1) * (up > 0.5)
        metres = FURTHEST * interpolated(inside, corner, SIDE + 1, across, up)
        return cls(crop.take(nearest), metres, bearing.take(nearest))


def to_edge(u: Array, v: Array) -> tuple[Array, Array]:
    """The steps along x and y, in metres, from some places to the nearest edge of their field."""
    step = 0.5 / SIDE
    east, north = (
        Parcel.at(u + du, v + dv).inside - Parcel.at(u - du, v - dv).inside
        for du, dv in ((step, 0), (0, step))
    )
    share = -Parcel.at(u, v).inside * np.float32(SIDE / WIDEST)
    return share * east, share * north


def _pixels(u: Array, v: Array) -> tuple[Array, Array, Array]:
    """The pixel below and to the left of each place, and how far past its middle the place is."""
    x, y = u * SIDE - 0.5, v * SIDE - 0.5
    column, row = np.floor(x), np.floor(y)
    corner = (row.astype(np.intp) & SIDE - 1) * (SIDE + 1) + (column.astype(np.intp) & SIDE - 1)
    return corner, (x - column).astype("f"), (y - row).astype("f")


@cache
def _planes() -> Array:
    """The channels as flat lists, with their first row and column repeated."""
    planes = np.pad(np.moveaxis(parcels(), -1, 0), ((0, 0), (0, 1), (0, 1)), "wrap")
    return planes.reshape(3, -1)


@cache
def parcels() -> Array:
    """The three values of a `Parcel`, each from 0 to 1 and in the steps that a PNG holds."""
    line = (np.arange(SIDE) + 0.5) / SIDE
    bends = (Noise("fractal", seed, BEND[0], 2, gain=0.35, period=(1, 1)) for seed in (5, 6))
    x, y = (BEND[1] * bend.grid(line, line, signed=True) for bend in bends)
    x += (line * WIDEST).astype("f")
    y += (line * WIDEST).astype("f")[:, None]
    image = np.empty((SIDE, SIDE, 3), np.float32)
    for rows in blocks(SIDE, SIDE // FARMS // 2):
        for columns in blocks(SIDE, SIDE // FARMS // 2):
            image[rows, columns] = _fields(*_farms(x[rows, columns], y[rows, columns]))
    return np.asarray(np.rint(image * 255) / np.float32(255))


@cache
def _draws(seed: int) -> Array:
    """A random number for each farm, strip and field."""
    return Noise("white", seed, 1).sample(np.arange(FARMS**2 * _CUTS**2)[:, None])


def _farms(x: Array, y: Array) -> tuple[Array, Array, Array, Array]:
    """In a small block: each place's farm, offsets from its middle, and distance to its edge."""
    cell, steps = WIDEST / FARMS, np.arange(-2, 3)
    middle = np.array([x[len(x) // 2, len(x) // 2], y[len(y) // 2, len(y) // 2]], float)
    cells = np.stack(np.meshgrid(steps, steps), -1).reshape(-1, 2) + (middle // cell).astype(int)
    farms = cells[:, 0] % FARMS + FARMS * (cells[:, 1] % FARMS)
    places = (cells + 0.15 + 0.7 * np.column_stack([_draws(1)[farms], _draws(2)[farms]])) * cell
    closest = portable.argsort(np.hypot(*(places - middle).T))[:7]
    farms, (east, north) = farms[closest], places[closest].astype("f").T
    squares = np.square(x - east[:, None, None]) + np.square(y - north[:, None, None])
    own = squares.argmin(axis=0)
    apart = np.hypot(east - east[:, None], north - north[:, None])
    ways = (squares - squares.min(axis=0) + 1) / (2 * apart + np.float32(1e-6))[:, own]
    return farms[own], x - east[own], y - north[own], ways.min(axis=0)


def _fields(farm: Array, x: Array, y: Array, border: Array) -> Array:
    """The image's channels, for places on some farms."""
    turns = _draws(3)[: FARMS**2] / 2
    cos, sin = (f(math.tau * turns)[farm] for f in (portable.cos, portable.sin))
    across, along = x * cos + y * sin, y * cos - x * sin
    strip, sideways = _cut(across / STRIP, farm * _CUTS, 4)
    skew = SKEW * (2 * _draws(5)[strip] - 1)
    field, lengthways = _cut((along + skew * across) / LENGTH + _draws(6)[strip], strip * _CUTS, 7)
    inside = np.minimum(np.minimum(STRIP * sideways, LENGTH * lengthways), border)
    bearing = (2 * turns[farm] + 0.5 * (_draws(8)[field] < 0.3)) % 1
    return np.stack([_draws(9)[field], np.minimum(inside / FURTHEST, 1), bearing], axis=-1)


def _cut(place: Array, first: Array, seed: int) -> tuple[Array, Array]:
    """Cut lines at uneven steps of about 1. Gives each place's piece, and its way to the cut."""
    whole = np.floor(place)
    number, within = first + whole.astype(np.intp) + _CUTS // 2, place - whole
    before, here, after = (UNEVEN * _draws(seed)[number + step] for step in (-1, 0, 1))
    way = np.minimum(abs(within - here), np.minimum(within + 1 - before, 1 + after - within))
    return number - (within < here), way
