"""The real size of a terrain, at which its grass, ripples, trees and haze are drawn."""

SMALLEST_REAL, MODELLED = 1000, 4000
"""A terrain whose Size is under the first is treated as a scale model of the second, in metres."""


def metres_per_unit(size: float) -> float:
    """The real length of one scene unit, on a terrain of this Size."""
    return 1 if size >= SMALLEST_REAL else MODELLED / size
