"""What shines beyond the air, as a shader group: the sun's disc, the moon and the stars."""

import math

from ...core.scenery.sky import NIGHTFALL, TURN_PER_HOUR
from ...core.terrain.cover.swatches import patches
from .brush import dot, scaled
from .builder import Graph
from .formulas import apart, blend, decay, ramp, z_of
from .groups import shared
from .sky_values import from_inputs
from .swatches import level_read

SUN_RADIUS, MOON_RADIUS = math.radians(0.3), math.radians(0.75)
"""As the camera sees them. The moon is drawn larger than it is, as a painter would."""
MOON = (2.4, 2.4, 2.2)
"""The colour of its highlands, which is dim enough for its dark seas to show."""
STAR_CELLS, STAR_RADIUS = 55, math.radians(0.075)
"""Cells to a radian, each with one star, and a star's size."""
POLE, GALAXY = (0, 0.8, 0.6), (0.62, 0.35, 0.7)
"""The axis that the stars turn about, and the direction that is furthest from the Milky Way."""
_WISPS = (0, 1, 0)


@shared("heavens", "Value Noise Sun, Moon and Stars")
def heavens_group(graph: Graph) -> None:
    """Gives the Color that they add to a clear sky in the direction of the View."""
    sky = from_inputs(graph)
    view, elevation = sky["View"], sky["Elevation"]
    off_centre = apart(view, sky["Sun"])
    night = elevation < math.degrees(NIGHTFALL)
    disc = decay(off_centre * off_centre, SUN_RADIUS**-2) / (SUN_RADIUS**2 * math.pi)
    sun = scaled(sky["Sunlight"], graph.mad(decay(off_centre, 45), 0.8, disc * (1 - night)))

    face = 1 - ramp(off_centre, 0.93 * MOON_RADIUS, MOON_RADIUS)
    x, y, z = graph.axes((view - sky["Sun"]) * (0.12 / MOON_RADIUS))
    seas = ramp(level_read(patches, graph.vector(x + y, z, 0), 1, _WISPS), 0.35, 0.65)
    moon = scaled(MOON, graph.mad(seas, 0.65, 0.35))

    angle = sky["Time of Day"] * TURN_PER_HOUR
    turned = graph.add("VectorRotate", view, named={"Axis": POLE, "Angle": angle})[0]
    cell = graph.math("FLOOR", turned * STAR_CELLS)
    dice = graph.add("TexWhiteNoise", cell)
    centre = graph.math("NORMALIZE", graph.mad(dice["Color"], 0.5, cell + 0.25))
    off_star = apart(turned, centre)
    rank, warmth = graph.math("FRACT", dice["Value"] * 97), graph.math("FRACT", dice["Value"] * 13)
    star = (1 - ramp(off_star, 0, STAR_RADIUS)) * graph.mad(rank**40, 5, rank**5 * 0.5)
    band = dot(turned, GALAXY)
    milky = (
        decay(band * band, 30) * ramp(level_read(patches, turned, 1.7, _WISPS), 0.2, 0.9) * 0.025
    )
    stars = scaled(blend(warmth, (0.7, 0.85, 1.2), (1.1, 0.95, 0.85)), star + milky)
    stars = scaled(stars, (1 - ramp(elevation, -13, -6)) * ramp(z_of(view), 0, 0.2))
    # Cycles leaves all of the night's nodes out by day, since this factor is then 0.
    sky.give(color=sun + scaled(blend(face, stars, moon), night))
