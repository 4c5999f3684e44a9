"""Small patterns that several painters use."""

import numpy as np

from ...arrays import Field
from ...noise.patterns import fraction
from ..canvas import Canvas, Frequency


def unit(value: Field) -> Field:
    """A value held from 0 to 1."""
    return np.minimum(np.maximum(value, 0), 1)


def either(first: Field, second: Field) -> Field:
    """The opacity of two coats together."""
    return first + second * (1 - first)


def zigzag(phase: Field) -> Field:
    """The distance to the nearest half, from 0 to ½."""
    return abs(fraction(phase) - 0.5)


def wave(phase: Field, count: int) -> Field:
    """A sine from −1 to 1, with `count` crests in each whole phase."""
    return np.sin(phase * (count * 2 * np.pi))


def redraw(chance: Field, index: int) -> Field:
    """Another random number, from the lower bits of one. Float32 does this exactly."""
    return fraction(chance * 32**index)


def swirl(at: Canvas, frequency: float, layers: int, reach: float, gain: float = 0.5) -> Field:
    """Warp the canvas by two noises, which hides the lattice of later ones. Gives the first."""
    first, second = (at.noise(frequency, layers, gain) for _ in range(2))
    x, y = (first - 0.5) * reach, (second - 0.5) * reach
    at.warp(x, y, (x - y) * 0.7)
    return first


def spots(
    at: Canvas, frequency: Frequency, stray: float = 0.5, rods: bool = False
) -> tuple[Field, Field]:
    """The distance in cells to a point in each cell, or a rod along z, and the cell's number."""
    (x, y, z), chance = at.cell(frequency)
    if rods:
        z = np.maximum(abs(z) * 2.5 - 0.75, 0)
    x, y = x + (redraw(chance, 1) - 0.5) * stray, y + (redraw(chance, 2) - 0.5) * stray
    return np.sqrt(x * x + y * y + z * z), chance


def cracks(at: Canvas, frequency: float) -> Field:
    """About twice the distance, in cells, to a net of straight cracks: Worley's F2 − F1."""
    one, another, *rest = at.distances(frequency)
    nearest, second = np.minimum(one, another), np.maximum(one, another)
    for distance in rest:
        second = np.minimum(second, np.maximum(nearest, distance))
        nearest = np.minimum(nearest, distance)
    return second - nearest


def fine(at: Canvas, frequency: Frequency) -> Field:
    """One layer of noise, which is plain grey in an image that is too coarse for it."""
    return (at.noise(frequency, 1) - 0.5) * at.resolves(float(np.max(frequency)) / 2) + 0.5
