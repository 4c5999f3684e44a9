"""The random values at whole coordinates: a hash, or a table."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, aligned, real_array
from ..errors import refusal
from ..settings.kinds import Kind, Whole

EXACT = 2**24
"""float32 holds every whole number up to here."""

SEED = Whole(0, 2**31 - 1, soft=(0, EXACT - 1))
_BITS = [np.array(bits, np.uint32) for bits in range(32)]  # NumPy would convert a scalar each time
_TABLE_SIZE = Whole(1, 2**20)


class Lattice(Protocol):
    """Gives a value in [0, 1] for every cell."""

    @property
    def mean(self) -> float:
        """The average of all the values."""

    @property
    def repeat(self) -> int:
        """The cells after which the values repeat along x, or 0 if they never do."""

    def at(self, cells: Sequence[Array]) -> Array:
        """The float32 values at cell numbers x, y, z and w, which broadcast together."""


def fold_seed(seed: int) -> int:
    """The seed as nodes can hold it. Large ones go below zero, away from all the small ones."""
    high, low = divmod(seed, EXACT)
    return -1 - (low + high * 0x9E3779) % EXACT if high else seed


@dataclass
class Hash:
    """Blender's 4D White Noise: Bob Jenkins's lookup3 over the float32 bits of (x, y, z, seed)."""

    seed: int
    mean: float = 0.5
    repeat: int = 0

    def at(self, cells: Sequence[Array]) -> Array:
        # The fourth axis changes lookup3's initval, so it never walks into another seed.
        step = np.mod(cells[3], 2**32).astype(np.uint32) * np.uint32(0x9E3779B9)
        start = step + np.uint32(0xDEADBEEF + 16 + 13)
        x, y, z = (start + _bits(cell) for cell in cells[:3])
        # The first two rounds start from two axes at a time, which are small until they broadcast.
        x, z = (x - z) ^ _rotated(z, 4), z + y
        shape = np.broadcast(x, z).shape
        a, b, c, spare = aligned(4, math.prod(shape), np.uint32)
        np.bitwise_xor(y - x, _rotated(x, 6), a.reshape(shape))
        b.reshape(shape)[...] = z
        np.add(x, z, c.reshape(shape))
        for bits in (8, 16, 19, 4):
            b -= a
            b ^= np.left_shift(a, _BITS[bits], spare)
            b ^= np.right_shift(a, _BITS[32 - bits], spare)
            a += c
            a, b, c = b, c, a
        b += np.float32(fold_seed(self.seed)).view(np.uint32)
        for bits in (14, 11, 25, 16, 4, 14, 24):
            a ^= c
            # The two halves of a rotation share no bit, so they can be subtracted in turn.
            a -= np.left_shift(c, _BITS[bits], spare)
            a -= np.right_shift(c, _BITS[32 - bits], spare)
            a, b, c = b, c, a
        values: Array = c.astype(np.float32).reshape(shape)
        values *= np.float32(2.0**-32)
        return values


def _bits(cell: Array) -> Array:
    """The float32 pattern of each cell number. Numbers that float32 would round wrap instead."""
    if np.abs(cell).max(initial=0) > EXACT:
        cell = np.mod(cell + EXACT, 2 * EXACT) - EXACT
    return (cell.astype(np.float32) + np.float32(0)).view(np.uint32)  # + 0 turns −0.0 into 0.0


def _rotated(word: Array, bits: int) -> Array:
    return (word << np.uint32(bits)) | (word >> np.uint32(32 - bits))


class Table:
    """The textbook lattice: repeating values in [0, 1], indexed [x], [y, x] and so on."""

    def __init__(self, values: ArrayLike) -> None:
        array = real_array("the lattice table", values).astype(np.float32)
        if not 1 <= array.ndim <= 4 or not array.size:
            raise refusal("the lattice table's shape", array.shape, "it needs 1 to 4 filled axes")
        if array.min() < 0 or array.max() > 1:
            span = (float(array.min()), float(array.max()))
            raise refusal("the lattice table's range", span, "its values must be from 0 to 1")
        self._bytes, self._shape = (array + np.float32(0)).tobytes(), array.shape

    @property
    def values(self) -> Array:
        """The table, read-only."""
        return np.frombuffer(self._bytes, np.float32).reshape(self._shape)

    @classmethod
    def drand48(cls, seed: int, size: int = 256) -> "Table":
        """Fill a 1D table as C's `srand48(seed)` and `drand48()` do."""
        states = itertools.accumulate(
            range(_TABLE_SIZE.check("size", size)),
            lambda state, _: (state * 0x5DEECE66D + 11) % 2**48,
            initial=Whole(-(2**63), 2**63 - 1).check("seed", seed) % 2**32 << 16 | 0x330E,
        )
        return cls([state / 2**48 for state in states][1:])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self._bytes)

    def __repr__(self) -> str:
        return f"Table(<{' x '.join(map(str, self._shape))} values>)"


class Lookup:
    """Reads a `Table` as a lattice."""

    def __init__(self, table: Table) -> None:
        self.values, self.mean = table.values, float(table.values.mean(dtype=np.float64))
        self.repeat = self.values.shape[-1]

    def at(self, cells: Sequence[Array]) -> Array:
        sides = zip(cells, reversed(self.values.shape), strict=False)
        index = tuple(np.mod(cell, side).astype(np.intp) for cell, side in sides)
        shape = np.broadcast_shapes(*(cell.shape for cell in cells))
        return np.broadcast_to(self.values[index[::-1]], shape).copy()


@dataclass(frozen=True)
class OptionalTable(Kind):
    """A `Table`, or None for the hash."""

    def check(self, name: str, value: Any) -> Table | None:
        return value if value is None or isinstance(value, Table) else Table(value)

    def plain(self, value: Any) -> Any:
        return None if value is None else value.values.tolist()

    def describe(self) -> str:
        return "a table of numbers from 0 to 1, or none"
