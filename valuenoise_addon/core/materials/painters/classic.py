"""The looks that have no settings of their own.

No noise is warped, so every one takes the fast grid path. Released material maps depend on every
number here.
"""

from ...noise.patterns import fraction
from ..canvas import Canvas, Paint

HOLLOW_ROUGHNESS = 0.2  # How much rougher a plain noise's lowest places are than its highest.

# Marble has three sets of stripes. Each is given as its repeats per unit along x, y and z.
VEIN_STRIPES, BRANCH_STRIPES, HAIR_STRIPES = (1.33, 1, 0.9), (0.33, 2, -1.3), (3.33, 1, 2.1)
VEIN_WANDER = 2.3  # How many stripes the noise moves a main vein by. More folds it into loops.
VEIN_FRAYING = 0.16  # The same for the finest noise. More makes the edges ragged.
BURIED_SHIFT = 0.07  # How far a branch's soft copy lies beside it, in stripes.

RING_STRIPES = (0, 11, 7)  # Wood's growth rings per unit along x, y and z, before they are bent.
RING_WANDER = 24  # How many rings the trunk's noise adds. More closes them into arches and eyes.
RING_FRAYING = 0.32  # How many rings the pores move a ring's edge by.
PORE_OPACITY = 0.85

CHIP_RELIEF, GRIT_RELIEF = 0.965, 0.035  # Their shares of stone's height.
CRYSTAL_GLOSS = 0.25  # How much less rough a crystal is than the stone around it.

CRUST_RELIEF = 0.3  # The share of lava's height that is crust. The plates give the rest.
SWELL_RELIEF, RIPPLE_RELIEF = 0.78, 0.22  # Their shares of water's height.
BILLOW_REACH = 1.05  # How far billows push a cloud's edge, in radii. More fills its bounds.


def fractal(at: Canvas) -> Paint:
    value = at.ramp(at.noise(3, 7, 0.58), {0.22: 0, 0.78: 1})
    return Paint([value], value, (0.5 - value) * HOLLOW_ROUGHNESS)


def turbulence(at: Canvas) -> Paint:
    value = at.ramp(at.noise(3, 7, 0.55, "turbulence"), {0.08: 0, 0.62: 1})
    return Paint([value], value, (0.5 - value) * HOLLOW_ROUGHNESS)


def marble(at: Canvas) -> Paint:
    """Stripes bent by a fractal sum and read through narrow ramps, at several depths."""
    polish = at.noise(9, 1)
    bend, drift, cloud = at.noise(1.1, 7, 0.52), at.noise(1.9, 5, 0.55), at.noise(3.3, 7, 0.74)
    main = fraction(at.stripes(*VEIN_STRIPES) + bend * VEIN_WANDER + cloud * VEIN_FRAYING) - 0.5
    branch = abs(fraction(at.stripes(*BRANCH_STRIPES) + drift * 1.7 + bend + cloud * 0.2) - 0.5)
    hair = abs(fraction(at.stripes(*HAIR_STRIPES) + drift * 2 + bend * 3.3 + cloud * 0.6) - 0.5)
    across = main / at.ramp(drift, {0.3: 0.25, 0.55: 0.8, 0.75: 2.2})  # veins swell and thin out
    mottle = at.ramp(cloud, {0.36: 0.1, 0.64: 1})
    near = at.ramp(abs(main), {0: 1, 0.2: 0.7, 0.5: 0.4})
    # Soft copies of the veins, a little to one side, read as lying deeper in the stone.
    buried = at.ramp(abs(branch - BURIED_SHIFT), {0: 0.4, BURIED_SHIFT: 0})
    buried = buried + at.ramp(hair, {0: 0.35, 0.16: 0})
    clouds = (at.ramp(cloud, {0.38: 0, 0.68: 0.62}) + buried * 0.5) * near
    halo = at.ramp(across, {-0.2: 0, -0.05: 0.4, 0: 0.85, 0.06: 0}) * mottle
    hairs = at.ramp(hair, {0: 0.75, 0.012: 0.2, 0.04: 0}) * at.ramp(cloud + bend, {0.95: 0, 1.2: 1})
    branches = at.ramp(branch, {0: 0.9, 0.008: 0.35, 0.035: 0}) * at.ramp(bend, {0.33: 0, 0.6: 1})
    veins = at.ramp(abs(across), {0: 0.9, 0.012: 0.65, 0.028: 0})
    veins = veins * at.ramp(cloud, {0.35: 0.2, 0.56: 1})
    threads = hairs + branches * near - hairs * branches * near
    roughness = veins * 0.14 + threads * 0.08 + mottle * 0.05 - 0.03
    return Paint([clouds, halo, threads, veins], polish, roughness)


def wood(at: Canvas) -> Paint:
    """Rings from a noise stretched along the trunk. Each darkens slowly and ends quickly."""
    pores = at.noise((7, 190, 190), 2, 0.7)
    trunk, streaks = at.noise((0.34, 1.5, 1.5), 3, 0.22), at.noise((0.7, 11, 11), 4, 0.7)
    ripple, rays = at.noise((5, 16, 16), 2), at.noise((26, 120, 70), 1)
    age = at.stripes(*RING_STRIPES) + trunk * RING_WANDER + streaks * 1.1 + ripple * 0.3
    year = fraction(age + pores * RING_FRAYING)
    latewood = at.ramp(year, {0: 0.4, 0.07: 0, 0.45: 0.12, 0.88: 0.85, 1: 0.4})
    porous = at.ramp(year, {0: 0.85, 0.2: 0.3, 0.6: 0.35, 0.9: 1, 1: 0.85})
    dents = at.ramp(pores, {0.5: 0, 0.74: 1})
    tone = at.ramp(streaks + trunk * 0.5, {0.52: 0, 0.98: 1})
    flecks = at.ramp(rays, {0.74: 0, 0.9: 0.45})
    grain = dents * porous * PORE_OPACITY
    coats = [tone, latewood * at.ramp(streaks, {0.3: 0.45, 0.65: 1}), grain + flecks * (1 - grain)]
    return Paint(coats, 1 - dents, grain * 0.25 - latewood * 0.06)


def stone(at: Canvas) -> Paint:
    """A split face of granite: chipped planes, stains, and grains of three minerals."""
    chips, grit = at.noise(2.6, 5, 0.52, "turbulence"), at.noise(75, 2, 0.7)
    stain, crystals = at.noise(1.7, 6, 0.7), at.noise(43, 2, 0.9)
    coats = [
        at.ramp(stain + chips * 0.3, {0.5: 0, 0.78: 0.85}),
        at.ramp(crystals + stain * 0.25, {0.68: 0, 0.76: 0.75}),
        at.ramp(grit + chips * 0.35, {0.36: 0.9, 0.46: 0.25, 0.7: 0}),
    ]
    return Paint(coats, chips * CHIP_RELIEF + grit * GRIT_RELIEF, coats[1] * -CRYSTAL_GLOSS)


def lava(at: Canvas) -> Paint:
    """Plates of crust that part along the midlines of two noises."""
    at.drift(0.03, 0.01, 0)
    plates, crust = at.noise(2.4, 4, 0.5), at.noise(13, 4, 0.62, "turbulence")
    splits = at.noise(5.3, 4, 0.5)
    at.drift(0.09, 0.05, 0.03)  # the melt outruns its crust
    heat = at.noise(1.5, 2)
    gap = abs(plates - 0.5) + (crust - 0.3) * 0.05
    width = at.ramp(heat, {0.25: 0.2, 0.75: 1.15})
    river = at.ramp(gap / width, {0: 1, 0.025: 0.62, 0.06: 0.2, 0.16: 0})
    cracks = at.ramp(abs(splits - 0.5), {0: 0.7, 0.014: 0.2, 0.05: 0})
    cracks = cracks * at.ramp(gap, {0.03: 1, 0.24: 0.1})
    hot = (river + cracks - river * cracks) * at.ramp(crust, {0.15: 1, 0.6: 0.55})
    coats = [
        at.ramp(crust, {0.2: 0, 0.6: 1}),
        at.ramp(hot, {0.1: 0, 0.35: 1}),
        at.ramp(hot, {0.35: 0, 0.7: 1}),
        at.ramp(hot, {0.7: 0, 1: 1}),
    ]
    height = at.ramp(gap, {0: 0, 0.08: 0.55, 0.3: 0.7}) + crust * CRUST_RELIEF
    return Paint(coats, height, crust * 0.3 - 0.1, at.ramp(hot, {0.1: 0, 0.3: 0.3, 0.9: 1}))


def water(at: Canvas) -> Paint:
    """Two trains of ripples that cross."""
    at.drift(0.08, 0.24, 0.08)
    swell = at.noise((2.5, 4.5, 3.5), 3, 0.4)
    at.drift(0.12, -0.33, -0.13)
    ripples = at.noise((11, 7, 9), 2, 0.35)
    height = swell * SWELL_RELIEF + ripples * RIPPLE_RELIEF
    return Paint([at.ramp(height, {0.3: 0, 0.7: 1})], height, 0)


def clouds(at: Canvas) -> Paint:
    """Billows that thin out towards the object's bounds."""
    at.drift(0.02, 0.01, 0.04)
    billows = at.noise(2.1, 5, 0.62, "turbulence")
    density = at.ramp(at.inside() + billows * BILLOW_REACH, {0.68: 0, 0.71: 0.7, 1: 1})
    return Paint([density], density * at.ramp(at.inside(), {0: 0, 0.06: 1}), 0)
