"""What walls are made of."""

from ..canvas import Canvas, Paint
from .strokes import cracks, either, fine, spots


def concrete(at: Canvas) -> Paint:
    """Cast concrete, with the holes that air leaves against the form."""
    sand = fine(at, 170)
    distance, chance = spots(at, 42)
    holes = at.ramp(distance + chance * 0.65 + sand * 0.14, {0.26: 1, 0.31: 0})
    stain, runs = at.noise(2.2, 7, 0.76), at.noise((13, 13, 1), 3, 0.7)
    level = stain + runs * 0.2 + sand * 0.07
    pinholes = at.ramp(sand + stain * 0.4, {1.08: 0, 1.2: 0.6})
    coats = [at.ramp(level, {0.6: 0, 0.85: 1}), at.ramp(level, {0.45: 1, 0.62: 0})]
    height = (sand * 0.14 + 0.86) * (1 - holes)
    return Paint([*coats, either(holes * 0.9, pinholes)], height, (0.5 - stain) * 0.5)


def plaster(at: Canvas) -> Paint:
    """Strokes of a trowel, each of which leaves a low ridge where it overlaps the last."""
    sand = at.noise(60, 2, 0.8)
    strokes = [at.noise(frequency, 1) for frequency in ((6, 14, 9), (14, 6, 11))]
    lap = strokes[0] - strokes[1] + sand * 0.16
    pressure = at.ramp(strokes[1], {0.2: 0.15, 0.7: 1})
    ridges = at.ramp(abs(lap), {0: 0.1, 0.2: 0, 0.23: 0.5, 0.7: 0.25}) * pressure
    cloud = at.noise(3, 5, 0.7)
    shade = at.ramp(cloud - ridges * 0.35 + sand * 0.15, {0.25: 0, 0.75: 1})
    return Paint([shade], ridges * 0.55 + strokes[0] * 0.45 + sand * 0.22, ridges * -0.25)


def clay(at: Canvas) -> Paint:
    """Fired clay: sandy, scorched in places, and with a bloom of salts."""
    sand = at.noise((45, 90, 90), 2, 0.9)
    fire, salts = at.noise(6, 3, 0.7), at.noise(14, 3, 0.85)
    burnt = either(at.ramp(fire, {0.45: 0, 0.8: 0.85}), at.ramp(sand, {0.18: 0.8, 0.34: 0}))
    bloom = at.ramp(salts + sand * 0.3, {0.68: 0, 1: 0.65})
    return Paint([burnt, bloom], at.ramp(sand, {0.15: 0, 0.36: 0.65, 0.9: 1}), 0)


def glaze(at: Canvas) -> Paint:
    """A glaze that pools in the dips of a hand-made tile, and is finely crazed."""
    dips = at.noise(17, 2, 0.25)
    crazing = cracks(at, 90)
    pools = at.ramp(dips + at.noise(7, 3, 0.8), {0.65: 1, 1.35: 0})
    return Paint([either(pools, at.ramp(crazing, {0: 0.35, 0.04: 0}))], dips, 0)
