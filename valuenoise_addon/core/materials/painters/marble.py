"""Stones that water laid down or veined, and that take a polish."""

import numpy as np

from ...arrays import Field
from ...noise.patterns import fraction
from ..canvas import Canvas, Paint
from .strokes import cracks, either, fine, swirl, unit, wave, zigzag

HONED = 0.45
"""The roughness that a stone has beyond its own when it has no polish."""


def veined(
    at: Canvas,
    vein_angle: Field,
    vein_width: Field,
    veins: Field,
    branching: Field,
    cloudiness: Field,
    polish: Field,
) -> Paint:
    """Marble: ragged veins that swell and fade, in a net of fine ones."""
    swell = at.noise(1.6, 1)
    bend = swirl(at, 3.4, 5, 0.19, 0.66)
    cloud = at.noise(10, 4, 0.95) + (fine(at, 310) - 0.5) * 0.17
    net = cracks(at, 5) / at.ramp(bend, {0.3: 0.4, 0.7: 1.6})
    angle = vein_angle * (np.pi / 180)
    phase = at.stripes(np.sin(angle) * -veins, np.cos(angle) * veins, veins * 0.7) + swell * 0.8
    side = fraction(phase) - 0.5
    width = vein_width * veins * at.ramp(swell + bend, {0.6: 0.12, 1: 0.5, 1.35: 1.7})
    across = abs(side) / width + (cloud - 0.5) * 1.8
    near = at.ramp(abs(side), {0: 1, 0.15: 0.55, 0.4: 0.2})
    mottle = at.ramp(cloud, {0.35: 0, 0.65: 1})
    seam = at.ramp(across, {0: 0.7, 0.4: 0.6, 0.6: 0.95, 0.72: 0}) * (mottle * 0.7 + 0.3)
    twig = at.ramp(zigzag(phase * 3 + bend * 2 + swell * 1.5), {0: 0.8, 0.025: 0}) * mottle
    threads = either(at.ramp(net, {0: 0.9, 0.012: 0.3, 0.05: 0}), twig)
    threads = threads * unit(near + mottle * 0.6 + branching * 0.8 - 0.9) * unit(branching * 4)
    clouds = (mottle * 0.7 + at.ramp(net, {0: 0.5, 0.22: 0})) * (near * 0.6 + 0.4) * cloudiness
    halo = at.ramp(across, {0.7: 0.6, 1: 0.2, 3.5: 0}) * (1 - mottle * 0.7)
    return Paint([unit(clouds * 1.3), halo, threads, seam], 0.5, (1 - polish) * HONED + seam * 0.05)


def onyx(at: Canvas, polish: Field) -> Paint:
    """Bands of many widths, which grew in rounded lobes."""
    lobes, frill = at.noise(1.6, 3, 0.4, "turbulence"), at.noise(14, 3, 0.5, "turbulence")
    drift = at.noise(1.2, 2)
    phase = at.stripes(0.5, 1, 1) + lobes * 0.42 + drift * 0.6 + frill * 0.018
    broad = wave(phase, 2) * 0.5 + wave(phase + 0.1, 5) * 0.3 + wave(phase + 0.3, 13) * 0.2
    fine = wave(phase, 31) * 0.4 + wave(phase + 0.2, 47) * 0.35 + wave(phase, 83) * 0.25
    cloud = at.noise(6, 4, 0.65)
    level = broad + fine * 0.2 + (cloud - 0.5) * 0.8
    coats = [
        at.ramp(level, {0: 0, 0.7: 1}),
        at.ramp(level, {-0.6: 1, -0.35: 0.75, -0.28: 0.35, 0.1: 0}),
        at.ramp(broad + fine * 0.6, {0.65: 0, 1: 0.85}),
    ]
    return Paint(coats, 0.5, (1 - polish) * HONED)


def travertine(at: Canvas, polish: Field) -> Paint:
    """Thin beds along x, some of them full of long pits."""
    holes, porous = at.noise((38, 130, 130), 2, 0.7), at.noise((2, 34, 34), 1)
    pits = at.ramp(holes + porous * 0.42, {0.97: 0, 1.03: 1})
    sag = (at.noise(4, 3, 0.55) - 0.5) * 0.035
    at.warp(0, sag + at.stripes(0, 0, 1), 0)
    beds, mottle = at.noise((1, 15, 1), 5, 0.78), at.noise((35, 60, 35), 2, 0.7)
    level = beds + porous * 0.12 + mottle * 0.14
    coats = [at.ramp(level, {0.6: 0, 0.82: 1}), at.ramp(level, {0.45: 1, 0.6: 0}), pits * 0.85]
    return Paint(coats, 1 - pits, (1 - polish) * HONED + pits * 0.5)
