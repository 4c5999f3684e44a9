"""Finds the numbers that lie so far from all others that they can't be heights."""

import numpy as np

from ..arrays import Array

_COMMON_NO_DATA = (-9999, -32767, -32768, -99999, -999999)
_NO_DATA_GAP = 1000
"""One of those numbers means no data if it lies this far below every other."""
_LEAST_SPIKE = 100
"""A spike stands at least this far from the rest, and further than the rest spans."""
_KEPT = 8
"""How many different numbers are kept at each end."""


class Extremes:
    """The lowest and the highest few different numbers of all the blocks that were seen."""

    def __init__(self) -> None:
        self.numbers: Array = np.empty(0, np.float32)

    def see(self, values: Array) -> None:
        if len(self.numbers) < 2 * _KEPT:
            news = values[~np.isnan(values)]
        else:
            news = values[(values < self.numbers[_KEPT - 1]) | (values > self.numbers[-_KEPT])]
        merged = np.union1d(self.numbers, news)
        self.numbers = np.delete(merged, np.s_[_KEPT:-_KEPT])

    def undeclared_no_data(self) -> float | None:
        """The lowest number, if it is a common mark for no data that no height comes near."""
        if not len(self.numbers) or self.numbers[0] not in _COMMON_NO_DATA:
            return None
        lowest, others = float(self.numbers[0]), self.numbers[1:]
        return None if (others < lowest + _NO_DATA_GAP).any() else lowest

    def spikes(self) -> list[str]:
        """The numbers beyond the first wide gap at either end, as they can be typed."""
        numbers = self.numbers.astype(np.float64)
        if len(numbers) < 2 * _KEPT:  # few levels are a drawing, in which any step may be meant
            return []
        wide = np.diff(numbers) > max(numbers[_KEPT] - numbers[_KEPT - 1], _LEAST_SPIKE)
        below, above = np.flatnonzero(wide[: _KEPT - 1]), np.flatnonzero(wide[_KEPT:]) + _KEPT
        low = self.numbers[: below.max(initial=-1) + 1]
        high = self.numbers[above.min(initial=2 * _KEPT) + 1 :]
        return [np.format_float_positional(number, trim="-") for number in (*low, *high)]
