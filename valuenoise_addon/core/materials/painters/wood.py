"""Wood, cut from logs that lie along x."""

import numpy as np

from ...arrays import Field
from ...noise.patterns import fraction
from ..canvas import Canvas, Paint
from .strokes import either, fine, redraw, spots, unit, wave, zigzag


def _growth(at: Canvas, ring_width: Field, sawing: Field, knots: Field) -> tuple[Field, ...]:
    """The wood's age in years, the sweep of its trunk, and how near it is to a knot's centre."""
    sweep, ripple = at.noise((1.4, 3, 3), 2, 0.25), at.noise((7, 45, 45), 2, 0.6)
    distance, chance = spots(at, (4, 5, 9), 0.35, rods=True)
    size = (redraw(chance, 3) * 0.6 + 0.4) * (chance < knots)
    knot = at.ramp(distance + ripple * 0.03, {0.015: 1, 0.09: 0.45, 0.18: 0.13, 0.33: 0}) * size
    # The distance from the pith folds back three times in a metre, as in matched veneers.
    across = zigzag(at.stripes(0, 3, 0) + sweep * 0.2 + 0.4) / 3 + sawing * 0.2
    deep = (zigzag(at.stripes(0, 0, 3) + 0.45) * 0.3 + 0.1) * (1 - sawing * 0.85)
    wander = sweep * (0.085 - sawing * 0.07) + ripple * 0.0026 + knot * 0.03
    age = (np.hypot(across, deep) + wander) / ring_width
    lean_years = np.sin(age * 1.1) * 0.3 + np.sin(age * 0.37) * 0.9
    return age + lean_years, sweep, knot


def timber(
    at: Canvas,
    ring_width: Field,
    sawing: Field,
    knots: Field,
    pores: Field,
    figure: Field,
    finish: Field,
) -> Paint:
    """Planed wood. Each ring darkens slowly and ends quickly, in a band of pores."""
    fibres = fine(at, (75, 1200, 1200))
    age, sweep, knot = _growth(at, ring_width, sawing, knots)
    streaks, curl = at.noise((1, 28, 28), 4, 0.8), at.noise((22, 16, 16), 1)
    year = fraction(age + fibres * (pores * 0.22 + 0.05))
    latewood = at.ramp(year, {0: 0.35, 0.06: 0, 0.45: 0.14, 0.9: 0.9, 1: 0.35})
    open_pores = at.ramp(fibres, {0.52: 0, 0.8: 1})
    flecks = open_pores * at.ramp(year, {0.5: 0.2, 0.85: 1}) * pores
    ripples = wave(at.stripes(42, 0, 0) + curl * 1.6 + streaks * 0.5, 1) * at.resolves(42)
    tone = streaks + sweep * 0.45 + ripples * curl * figure * 0.17 + knot * 0.5
    latewood = latewood * at.ramp(streaks, {0.3: 0.65, 0.65: 1})
    coats = [
        at.ramp(tone, {0.5: 0, 1: 1}),
        either(latewood, at.ramp(knot, {0.3: 0, 0.45: 0.8})),
        either(flecks, at.ramp(knot, {0.36: 0, 0.42: 1, 0.5: 0.7, 0.8: 0.95})),
        unit(0.4 - finish * 0.9),  # raw wood scatters light, and so is paler
    ]
    height = 1 - open_pores * (pores * 0.7 + 0.3) * (1 - finish * 0.92)
    return Paint(coats, height, (1 - finish) * 0.45 + flecks * 0.15 + (streaks - 0.5) * 0.12)


def driftwood(at: Canvas, ring_width: Field, sawing: Field, knots: Field) -> Paint:
    """Wood that the weather has bleached, furrowed and split."""
    furrows, splits = at.noise((4, 130, 130), 2, 0.8), at.noise((1.3, 22, 22), 1)
    split = at.ramp(abs(splits - 0.5) + furrows * 0.11, {0.035: 1, 0.06: 0})
    age, sweep, knot = _growth(at, ring_width, sawing, knots)
    stain = at.noise((2, 14, 14), 4, 0.75)
    latewood = at.ramp(fraction(age + furrows * 0.5), {0: 0.6, 0.15: 0, 0.5: 0.1, 0.9: 0.8, 1: 0.6})
    coats = [
        at.ramp(stain + sweep * 0.4 + knot * 0.6, {0.6: 0, 0.95: 0.9}),
        either(latewood, at.ramp(furrows, {0.25: 0.8, 0.5: 0})),
        either(split, at.ramp(knot, {0.38: 0, 0.44: 0.9, 0.52: 0.3, 0.9: 0.8})),
    ]
    return Paint(coats, (furrows * 0.5 + 0.5) * (1 - split), split * 0.1)
