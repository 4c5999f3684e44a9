"""Granite, slate, sandstone and weathered rock."""

import numpy as np

from ...arrays import Field
from ..canvas import Canvas, Paint
from .marble import HONED
from .strokes import either, fine, redraw, swirl


def granite(at: Canvas, polish: Field) -> Paint:
    """Interlocking crystals of three minerals. Each is one cell of a warped lattice."""
    patches = at.noise(22, 2, 0.7)
    grit = swirl(at, 85, 2, 0.02, 0.6)
    large, small = at.cell(85)[1], at.cell(190)[1]
    mica = at.ramp(small * 0.6 + large * 0.22 + patches * 0.4, {0.83: 0, 0.85: 1})
    coats = [
        at.ramp(redraw(large, 1) + grit * 0.5, {0.55: 0, 1.2: 1}),
        at.ramp(large + patches * 0.5, {0.87: 0, 0.89: 0.65, 1.3: 1}),
        mica,
    ]
    return Paint(coats, 0.5, (1 - polish) * HONED + mica * 0.08)


def slate(at: Canvas) -> Paint:
    """A riven face: thin sheets that end in ragged steps."""
    sheets = at.noise((1.6, 3.6, 3.6), 5, 0.52) * 9
    sheet = np.floor(sheets)
    within = sheets - sheet
    height = (sheet + at.ramp(within, {0: 0, 0.88: 0.35, 1: 1})) / 9
    silk, stain = at.noise((25, 60, 60), 3, 0.9), at.noise(2.5, 3, 0.7)
    coats = [
        at.ramp(np.sin(sheet * 2.4) * 0.07 + silk * 0.6 + stain * 0.4, {0.25: 0, 0.75: 1}),
        at.ramp(stain + silk * 0.3 - within * 0.08, {0.74: 0, 0.95: 0.6}),
        at.ramp(within, {0.86: 0, 0.97: 0.7, 1: 0}) * silk,
    ]
    return Paint(coats, height, (silk - 0.5) * 0.3)


def sandstone(at: Canvas) -> Paint:
    """Beds of sand that dunes laid down, some stained by iron. The softer ones are worn back."""
    sand, dip = fine(at, 420), (at.noise(2.2, 1) - 0.5) * 0.15
    at.warp(0, dip + at.stripes(0, 0, 2), 0)  # the beds are planes, which cross every face
    laminae = at.noise((1.5, 20, 1.5), 2, 0.7)
    beds, blotches = at.noise((0.5, 4.5, 0.5), 3, 0.6), at.noise(22, 3, 0.95)
    level = beds + laminae * 0.25 + blotches * 0.25
    grit = either(at.ramp(sand, {0.45: 0, 0.95: 0.45}), at.ramp(laminae, {0.15: 0.35, 0.35: 0}))
    coats = [at.ramp(level, {0.55: 1, 0.76: 0}), at.ramp(level, {0.76: 0, 0.98: 1}), grit]
    return Paint(coats, laminae * 0.965 + sand * 0.035, 0)


def boulder(at: Canvas) -> Paint:
    """Rough rock that has lain in the open."""
    chips, pits = at.noise(3.4, 4, 0.55, "turbulence"), at.noise(65, 1)
    return Paint(_weathered(at, chips), chips * 0.95 + pits * 0.05, 0)


def flagstone(at: Canvas) -> Paint:
    """Dressed rock that feet and rain have worn."""
    hollows = at.noise(11, 2, 0.6)
    return Paint(_weathered(at, hollows * 0.7), hollows, 0)


def _weathered(at: Canvas, height: Field) -> list[Field]:
    """Stains in the hollows, lichen on the rises, and dark grit."""
    at.warp(height * 0.03, height * -0.025, height * 0.02)
    stain, grit = at.noise(9, 2, 0.9) - height * 0.4, at.noise(170, 2, 0.9)
    return [
        at.ramp(stain, {0.25: 0, 0.7: 0.9}),
        at.ramp(grit * 0.6 - stain, {0.02: 0, 0.2: 0.6}),
        at.ramp(grit + height * 0.45, {0.25: 0.85, 0.8: 0}),
    ]
