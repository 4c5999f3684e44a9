"""Corroded metal, ice, molten rock and cloud."""

import numpy as np

from ..canvas import Canvas, Paint
from .strokes import cracks, either, spots, swirl, unit


def rust(at: Canvas) -> Paint:
    """Metal with patches of corrosion, which stain what is around them and blister within."""
    blisters = at.noise(55, 2, 0.8)
    spread, runs = at.noise(2.6, 6, 0.72), at.noise((30, 30, 2), 2, 0.7)
    age = spread + blisters * 0.1
    crust, mottle = at.ramp(age, {0.51: 0, 0.55: 1}), at.noise(13, 4, 0.8)
    stain = at.ramp(age + runs * 0.12, {0.48: 0, 0.6: 1})
    coats = [
        stain,
        crust * at.ramp(mottle, {0.3: 0.2, 0.55: 1}),
        at.ramp(age + mottle * 0.45 + blisters * 0.1, {0.86: 0, 1: 1}),
    ]
    corroded = either(crust, stain * 0.6)
    return Paint(coats, blisters, corroded * 0.5, metallic=1 - corroded, relief=crust * 0.93 + 0.07)


def ice(at: Canvas) -> Paint:
    """Thick ice: white fractures that fade into the depth, trapped bubbles and hoar."""
    melt = at.noise(8, 2, 0.4)
    feather = swirl(at, 14, 2, 0.016, 0.65)
    large = cracks(at, 2.3)
    small = cracks(at, 7)
    hoar = at.noise(4, 5, 0.9)
    distance, chance = spots(at, 60)
    bubbles = at.ramp(distance + chance * 0.6 - hoar * 0.4, {0: 0.6, 0.05: 0})
    sheets = at.ramp(large, {0: 1, 0.2: 0}) * at.ramp(feather, {0.3: 0.2, 0.65: 1})
    fractures = either(
        at.ramp(large, {0: 1, 0.012: 0}), at.ramp(small, {0: 0.9, 0.025: 0}) * unit(melt * 2 - 0.5)
    )
    frost = at.ramp(hoar, {0.52: 0, 0.78: 0.8})
    white = either(either(fractures, bubbles), either(frost, sheets * sheets * 0.55))
    return Paint([either(at.ramp(hoar, {0.3: 0, 0.65: 0.8}), sheets), white], melt, frost * 0.5)


def magma(at: Canvas) -> Paint:
    """Rafts of black crust on molten rock, which cools from yellow to red towards their edges."""
    at.drift(0.03, 0.01, 0)
    clinker = at.noise(13, 3, 0.62)
    at.warp(clinker * 0.06, clinker * -0.05, clinker * 0.07)
    gap = cracks(at, 4.5)
    skin = at.noise(55, 1)
    at.drift(0.09, 0.05, 0.03)  # the melt outruns its crust
    heat = at.noise(2, 1)
    across = gap / at.ramp(heat, {0.2: 0.25, 0.5: 0.9, 0.85: 3})
    melt = at.ramp(across, {0: 1, 0.04: 0.7, 0.07: 0.25, 0.25: 0})
    melt = melt * at.ramp(heat - skin * 0.3, {0.05: 0.45, 0.5: 1})
    fissures = at.ramp(abs(clinker - 0.5), {0: 0.5, 0.025: 0}) * at.ramp(across, {0.05: 1, 0.4: 0})
    hot = either(melt, fissures)
    coats = [
        at.ramp(clinker + skin * 0.5, {0.55: 0, 1.05: 1}),
        at.ramp(hot, {0.04: 0, 0.25: 1}),
        at.ramp(hot, {0.3: 0, 0.65: 1}),
        at.ramp(hot, {0.65: 0, 1: 1}),
    ]
    height = at.ramp(gap, {0.02: 0, 0.16: 0.4}) + clinker * 0.6
    return Paint(coats, height, skin * 0.2, at.ramp(hot, {0.04: 0, 0.3: 0.25, 0.9: 1}))


def cumulus(at: Canvas) -> Paint:
    """A heap of crisp billows on a flat base."""
    at.drift(0.015, 0.005, 0.01)
    heaps = at.noise(1.7, 1)
    at.drift(-0.005, 0.005, 0.03)  # billows boil up through the heaps
    billows = at.noise(3.6, 3, 0.55, "turbulence")
    body = at.inside() - at.altitude() * 0.18 + heaps * 0.3 + billows * 0.47 - 0.55
    base = at.altitude() + billows * 0.12 + 0.45
    density = at.ramp(np.minimum(np.minimum(body, at.inside()), base * 0.25), {0: 0, 0.02: 1})
    return Paint([density], density, 0)
