"""Where grass, scree, rock, gravel, sand and snow lie, and the colour that they add up to.

One formula serves the shader, the exported maps and Solid view. Each layer has a score, which is a
weighted sum of what favours it, and covers the land where that passes a threshold. The weights were
tuned by eye: a larger one moves the layer's edge further for that reason.
"""

import numpy as np

from ...arrays import Field
from ..water.shores import WET_HEIGHT
from .inputs import Brush, Named, Style, SurfacePoint, SwatchValues, Tint
from .overlays import deposits, overlaid

LAYERS = ("forest", "scree", "rock", "gravel", "sand", "river", "snow")
"""The layers that hide what lies under them, from the lowest to the highest."""

_PAINT = 1.5
"""The score of fully painted ground, which outweighs every other term."""

_BEACH = 30
"""Metres above the sea over which its mark fades. Gravel reaches about a fifth as high."""

_SCOURED, _SWASH = 2.8, 0.75
"""Metres above the sea to which it bares the rock of a cut shore, and wets the sand."""

_WET_LINE = 0.16
"""Metres above the water to which waves and spray soak the ground."""

_TRODDEN: Tint = (0.62, 0.53, 0.39)
_DRY: Tint = (1.3, 1.14, 1.2)
_TUSSOCKS: Tint = (0.72, 0.76, 0.76)
_UNDER_TREES: Tint = (0.56, 0.62, 0.56)
_WEATHERED: Tint = (0.62, 0.6, 0.57)
_DAMP: Tint = (0.25, 0.23, 0.19)
_WET_SAND: Tint = (0.58, 0.55, 0.49)
_COARSE_SAND: Tint = (0.86, 0.83, 0.8)

_STRAW, _BRACKEN, _FALLEN_LEAVES = (0.3, 0.21, 0.07), (0.15, 0.075, 0.028), (0.12, 0.06, 0.02)
_YOUNG_GRASS = (0.16, 0.31, 0.035)
"""The linear colours that the seasons bring."""


def cover(brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style) -> Named:
    """The opacity of each of `LAYERS`; of the growth on the ground and the band in the rock; of
    the gravel that is trodden to earth; of wet sand, and the damp that darkens all else; and of
    what colours other layers: a guide's ash, cinders and pale beds, and the crop with its colour.
    """
    above_snow = brush.weigh(np.minimum(site.height, 1) - style.snow_line, (grain.broad, 0.22))
    # Plants thin out with height, so the heights are bare on slopes that are green lower down.
    alpine = brush.ramp(above_snow, -0.28, 0.02)
    opacities = {
        **brush.apart(_stone, brush, site, grain, style, alpine=alpine),
        **brush.apart(_plants, brush, site, grain, alpine=alpine),
        **brush.apart(_bands, brush, site, grain, style),
        **brush.apart(_waterside, brush, site, grain, style),
        **brush.apart(_sand, brush, site, grain, style),
        **brush.apart(_snow, brush, site, grain, style, above_snow=above_snow),
    }
    shore = brush.apart(_cut_shore, brush, site, grain, style, sand=opacities["sand"])
    for name in ("rock", "damp"):
        opacities[name] = brush.weigh(opacities[name], (1 - opacities[name], shore[name]))
    opacities |= brush.apart(deposits, brush, site, grain, opacities)
    opacities |= {"crop": grain.crop, "crop_color": grain.crop_color}
    opacities["gravel"] = opacities["gravel"] * (1 - opacities["rock"])
    opacities["damp"] = opacities["damp"] * (1 - np.maximum(opacities["river"], opacities["snow"]))
    opacities["wet_sand"] = opacities["damp"] * opacities["sand"] * opacities["in_air"]
    opacities["damp"] = opacities["damp"] * (1 - opacities["sand"])
    return opacities


def _stone(
    brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style, alpine: Field
) -> Named:
    """Rock stands out of steep and convex ground. Scree gathers in the chutes, and below them."""
    steep = brush.weigh(
        style.cliffs * 0.9 + site.slope,
        (alpine, 0.3),
        (grain.ragged, 0.2),
        (grain.ledge, -0.16),
        (site.painted_grass, -_PAINT),
    )
    outcrop = brush.weigh(
        steep,
        (site.convex, 0.3),
        (site.sediment, -0.17),
        (grain.crag, 0.13),
        (site.painted_rock, _PAINT),
    )
    fallen = brush.weigh(
        steep,
        (site.sediment, 0.1),
        (site.flow, 0.3),
        (grain.broad, 0.22),
        (grain.stones, 0.16),
        (site.forest, -0.15),
    )
    return {
        "rock": brush.ramp(outcrop, 1.135 - grain.edge, 1.135 + grain.edge),
        "scree": brush.ramp(fallen, 1.135 - 1.5 * grain.edge, 1.135 + 1.5 * grain.edge),
    }


def _plants(brush: Brush, site: SurfacePoint, grain: SwatchValues, alpine: Field) -> Named:
    """Darker growth favours slopes and gullies, and the floor of a forest is darker still."""
    lush = brush.weigh(
        grain.broad,
        (grain.ragged, 0.65),
        (site.slope, 0.28),
        (site.wear, 0.12),
        (alpine, -0.45),
        (grain.turf, 0.22),
    )
    wooded = brush.weigh(site.forest, (grain.ragged, 0.5))
    return {"growth": brush.ramp(lush, -0.08, 0.3), "forest": brush.ramp(wooded, 0.2, 0.75)}


def _bands(brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style) -> Named:
    """Beds of paler rock, which wander from the level. With few bands, they are only blotches."""
    level = brush.weigh(site.height, (grain.broad, 0.016), (grain.smooth, style.detail * 0.07))
    beds = brush.weigh(
        np.sin(level * 41),
        (np.sin(level * 107), 0.8),
        (np.sin(level * 263), 0.6),
        (np.sin(level * 691), style.mottle * grain.bedding),
    )
    strength = style.bands * np.minimum(style.bands * 1.7, 1)
    strength = np.maximum(strength, site.beds)
    blotches = grain.ragged + grain.smooth
    pale = brush.weigh(site.convex, (beds, strength), (blotches, style.mottle * 1.1))
    return {"band": brush.ramp(pale, -0.4, 0.8)}


def _waterside(brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style) -> Named:
    """The gravel of banks, beaches and roads; rivers that are only painted; and damp ground."""
    weigh, ramp, edge = brush.weigh, brush.ramp, grain.edge
    # Like `wet`, these two are 0.5 at the waterline. No river is painted up a valley's wall.
    has_sea = (style.sea_level > 0) * (1 - style.rocky_shore)
    rate = style.relief * has_sea * (-1 / _BEACH)
    tide = weigh(has_sea * 0.5 - style.sea_level * rate, (site.height, rate))
    channel = weigh(-0.85, (site.flow, 2.2), (ramp(site.slope, 0.3, 0.55), -0.6))
    stream = channel * style.painted_rivers * (site.height >= style.sea_level)
    fresh = np.maximum(site.wet, stream)
    near = np.maximum(fresh, tide)
    ragged = weigh(grain.ragged + grain.broad, (grain.stones, 0.4))
    washed = weigh(near, (ragged * near, 1.1), (site.slope, -0.1), (site.painted_grass, -_PAINT))
    # Tufts fray a path's edge, and leave its middle and the ground beside it alone.
    frayed = (weigh(grain.turf, (grain.stones, 0.4)) * (site.paved * (1.1 - site.paved)), 9)
    trodden = ramp(weigh(site.paved, frayed, (site.painted_grass, -_PAINT)), 0.2, 0.75)
    metres_down = (site.wet - 0.5) * (style.relief * (2 * WET_HEIGHT))
    soaked = ramp(weigh(metres_down, (grain.stones, 0.15)), -_WET_LINE, -0.6 * _WET_LINE)
    damp = ramp(weigh(fresh, (ragged, 0.12)), 0.26, 0.46)
    return {
        "trodden": trodden,
        "gravel": np.maximum(ramp(washed, 0.31 - edge, 0.31 + edge), trodden),
        "river": ramp(weigh(stream, (grain.ragged, 0.08)), 0.5 - edge, 0.5 + edge),
        "damp": damp * weigh(0.58, (np.maximum(soaked, ramp(stream, 0.3, 0.4)), 0.42)),
    }


def _cut_shore(
    brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style, sand: Field
) -> Named:
    """The rock that waves have bared, and the dark band that they leave on it and on sand."""
    metres = (site.height - style.sea_level) * style.relief
    splashed = brush.weigh(metres, (grain.ragged, 2), (grain.crag, 1.5))
    bared = brush.ramp(brush.weigh(splashed, (site.painted_grass, 9)), _SCOURED, 0.9 * _SCOURED)
    on_rock = brush.ramp(splashed, 1.5 * _SCOURED, -0.5 * _SCOURED)
    on_sand = brush.ramp(brush.weigh(metres, (grain.ragged, 0.5)), _SWASH, 0.6 * _SWASH)
    damp = brush.weigh(on_rock, (on_sand - on_rock, sand))
    return {"rock": bared * style.rocky_shore, "damp": damp * style.rocky_shore}


def _sand(brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style) -> Named:
    """Sand thins out among tufts and stones, and runs off what is steeper than a slip face."""
    weigh, amount = brush.weigh, np.maximum(site.sand, site.painted_sand)
    thin = amount * (1 - amount)
    depth = weigh(
        amount,
        (grain.ragged, thin * 2.5),
        (grain.turf, thin * -3),
        (grain.stones, thin * -1.5),
        (brush.ramp(site.slope, 0.6, 0.75), site.painted_sand - amount),
        (site.paved, -0.8),
        (site.painted_rock + site.painted_grass, -_PAINT),
    )
    return {
        "sand": brush.ramp(depth, 0.38 - grain.edge, 0.55 + grain.edge) * style.sandy,
        "in_air": weigh(1, (brush.ramp(site.wet, 0.5, 0.56), -0.7)),  # under water it is pale again
    }


def _snow(
    brush: Brush, site: SurfacePoint, grain: SwatchValues, style: Style, above_snow: Field
) -> Named:
    """Snow lasts in gullies and on shaded sides, and slides off all but the ledges of a cliff."""
    weigh, ramp = brush.weigh, brush.ramp
    hollow = weigh(np.minimum(site.wear * 2.5, 0.55), (site.flow, 1.5), (site.convex, -1.5))
    cold = weigh(
        above_snow,
        (hollow, 0.09),
        (site.north, 0.11),
        (site.wet, -1),
        (ramp(hollow, 0.1, 1), style.old_snow * 0.2),
        ((site.height >= style.sea_level) * (style.snow_line + 0.5), style.snowfall),
    )
    shed = ramp(
        weigh(site.slope, (hollow, -0.2), (grain.ledge, -0.2), (grain.broad, -0.2)), 0.5, 0.94
    )
    # Boughs catch some of a fresh fall, feet wear it away, and it slides off cliffs.
    thinned = weigh(
        site.paved * 0.3, (site.forest * weigh(0.17, (grain.ragged, 0.4)), 1), (shed, 0.2)
    )
    depth = weigh(
        np.minimum(cold, 0.32),
        (shed * shed, -0.38),
        (thinned, style.snowfall * -1),
        (grain.ragged, 0.06),
        (grain.crag, -0.02),
        (
            site.painted_snow - site.painted_rock - site.painted_grass - site.painted_sand,
            2 * _PAINT,
        ),
    )
    return {"snow": ramp(depth, -0.35 * grain.edge, 0.35 * grain.edge)}


def palette(
    brush: Brush, opacities: Named, site: SurfacePoint, grain: SwatchValues, style: Style
) -> Named:
    """The colour of the ground and of each layer, as if nothing lay on it."""
    mix, tint, ramp, colors = brush.mix, brush.tint, brush.ramp, style.colors
    dark = ramp(grain.ragged, -0.1, 0.3, style.mottle)
    dry = brush.weigh(grain.smooth, (grain.ragged, -0.5), (grain.turf, 0.6))
    stained = brush.weigh(grain.broad, (site.wear, 0.16))
    ground = mix(colors["ground"], colors["growth"], opacities["growth"])
    withered = mix(_STRAW, _BRACKEN, opacities["growth"])
    ground = mix(mix(ground, _YOUNG_GRASS, style.freshness * 0.5), withered, style.dryness)
    ground = tint(ground, _TUSSOCKS, dark)
    sand = tint(colors["sand"], _COARSE_SAND, ramp(dry, -0.2, 0.4, style.mottle))
    rock = mix(colors["rock"], colors["band"], opacities["band"])
    return {
        "ground": tint(ground, _DRY, ramp(dry, 0, 0.3, style.mottle)),
        "forest": mix(tint(colors["growth"], _UNDER_TREES, 1), _FALLEN_LEAVES, style.dryness),
        "scree": tint(colors["scree"], _WEATHERED, dark),
        "rock": tint(rock, _WEATHERED, ramp(stained, 0, 0.26, style.mottle)),
        "gravel": tint(tint(colors["shore"], _WEATHERED, dark), _TRODDEN, opacities["trodden"]),
        "sand": sand,
        "river": colors["river"],
        "snow": colors["snow"],
    }


def layered(brush: Brush, opacities: Named, layers: Named) -> Field:
    """Lay the value of each layer, such as its colour, over the ground's."""
    value = layers["ground"]
    for name in LAYERS:
        value = brush.mix(value, layers[name], opacities[name])
    return value


def colored(brush: Brush, opacities: Named, colors: Named) -> Field:
    """The colour that a palette adds up to."""
    colors = {**colors, **overlaid(brush, opacities, colors)}
    dampened = brush.tint(layered(brush, opacities, colors), _DAMP, opacities["damp"])
    return brush.tint(dampened, _WET_SAND, opacities["wet_sand"])
