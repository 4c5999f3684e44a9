"""The shader group of all water. What differs between a sea, a lake and a river is on the mesh."""

import numpy as np

from ...core.arrays import Field
from ...core.scenery.sky import Sky
from ...core.terrain.water.ripples import SPREAD, ripples
from ...core.terrain.water.sheets import LAKE, MODEL_SIDE, RIVER, SEA, STREAKS
from .brush import COLORS, VECTORS, map_range, scaled
from .builder import Graph, Socket
from .foam import froth_at, surf_group
from .formulas import at_least, at_most, ramp, z_of
from .groups import shared
from .sky_values import from_inputs
from .swatches import level_channels
from .waves import SWELL_HEADINGS, Stirring, swell, wind_waves
from .wind import downwind, gust

WAVES = ((11, 0.0, 0.12), (67, 0.05, 0.1), (521, 0.1, 0.14), (3001, 0.1, 0.12))
"""From swell to ripples: their repeats across the land, their slope in a calm and in a chop."""

FROM_SCENE = ("Seconds", "Wind", "Wind Direction", "Metre")
"""The inputs that the material's drivers feed. Unlike attributes, they add no loop in EEVEE, and
Cycles renews them with Persistent Data under any World."""

BREEZE, MOST_CHOP = Sky().wind_speed, 1.5
"""The wind in which water has those slopes, and the most by which a stronger one raises them."""
FULL_SPEED_WIND = 0.5
"""The wind, in metres a second, from which water moves at its full speed."""
PATCHES = 0.22
"""How much rougher water is for one deviation of the lasting pattern of shelter."""
PAWS, PAW_SLOPE = (5.5, 11), 0.55
"""The winds in a gust between which dark patches of ripples appear on water, and their slope."""
GUSTINESS = 0.35
"""The share by which a gust of one deviation is quicker than the wind."""
WHITECAPS = (9, 40)
"""The winds in which crests begin to break, and in which half of the sea would be white."""
CURRENT = (0.9, 3.5)
"""Metres a second in a calm river, and what white water adds to that."""

SOFT_EDGE = 0.3
"""How far below the land the water fades out, in units of `depth`. A close-up may expose it."""

FOAM_EDGE = (2.4, -1.9)
"""The froth's thickness, in deviations, above which water is white with no foam and with most."""
FOAM_SOFTNESS, FOAM_DEPTH, THIN_FOAM = 0.5, 3.4, 0.3
"""The deviations over which foam begins and becomes solid, and its opacity where it is thin."""
FOAM_GRAIN, FOAM_RELIEF = 0.75, 0.3
"""The deviations that the finest ripples add to the froth, and the slope of its lumps."""
FROTH_WARP = 0.001
"""How far waves push the froth about, in the land's sides. It hides the froth's repeat."""
RAPIDS_SLOPE = 1.1
"""The slope that white water adds to each size of wave."""
FOAM_COLOR, BUBBLES_COLOR = (0.82, 0.85, 0.86), (0.2, 0.34, 0.33)
"""Of the foam, and of the water under it, which is full of air."""
CALM_ROUGHNESS, WIND_ROUGHNESS, FOAM_ROUGHNESS = 0.02, 0.05, 0.6
ICE, SIDE, CLARITY = "valuenoise_ice", "valuenoise_side", "valuenoise_clarity"
"""A water object's properties: how much of its still water is frozen, the land's side in real
metres, and how clear its biome's water is."""
ICE_COLOR, ICE_ROUGHNESS = (0.09, 0.2, 0.29), 0.12
FACING_REFLECTANCE = 0.02
"""The share of light that water reflects when it is seen from straight above."""


@shared("water", "Value Noise Water", revision=2)
def water_group(graph: Graph) -> None:
    """The group that gives a Principled node the look of water."""
    ripple_strength = graph.input("Ripples", "Float", 1.0, min_value=0, max_value=10)
    clarity = graph.input("Clarity", "Float", 1.0, min_value=0.01, max_value=100)
    foam_strength = graph.input("Foam", "Float", 1.0, min_value=0, max_value=2)
    about = "Set the wind, in metres a second, for a scene that has no Value Noise Sky"
    own_wind = graph.input(
        "Own Wind", "Float", BREEZE, min_value=0, max_value=30, description=about
    )
    depth, fade, sea = (_attribute(graph, name) for name in ("depth", "fade", "sea"))
    given = [graph.input(name, "Float", hide_value=True) for name in FROM_SCENE]
    surface = graph.use(_surface_group(), own_wind, ripple_strength, foam_strength, *given)
    white, bubbles, ice = surface["White"], surface["Bubbles"], surface["Ice"]

    clarity = clarity * _property(graph, CLARITY, 1)
    opacity = 1 - graph.math("EXPONENT", graph.math("MINIMUM", depth * -1, 0) / clarity)
    body = at_least(at_least(white, opacity), at_least(bubbles, ice * 0.85))
    # The bed is also hidden by what the surface mirrors, which Schlick's formula gives.
    grazing = graph.add("LayerWeight", 0.5)["Facing"]
    mirrored = graph.mad(grazing**5, 1 - FACING_REFLECTANCE, FACING_REFLECTANCE)
    alpha = 1 - (1 - body) * (1 - np.sqrt(mirrored))

    color = graph.add("Attribute", attribute_name="Color")["Color"]
    for over, share in ((BUBBLES_COLOR, bubbles), (ICE_COLOR, ice), (FOAM_COLOR, white)):
        color = COLORS.mix(color, over, share)
    graph.output("Base Color", "Color", color * (body / alpha))
    terms = (surface["Chop"], WIND_ROUGHNESS), (ice, ICE_ROUGHNESS), (white, FOAM_ROUGHNESS)
    graph.output("Roughness", "Float", COLORS.weigh(CALM_ROUGHNESS, *terms))
    # The sea covers whatever a close-up puts below it, even where the coarse land was dry.
    shown = graph.math("MAXIMUM", map_range(depth, -SOFT_EDGE, 0), sea)
    graph.output("Alpha", "Float", alpha * (1 - fade) * shown)
    normal = graph.math("NORMALIZE", graph.add("NewGeometry")["Normal"] + surface["Tilt"])
    graph.output("Normal", "Vector", normal)


@shared("water surface", "Value Noise Water Surface")
def _surface_group(graph: Graph) -> None:
    """Gives the Tilt of the waves, their Chop, and where there are White, Bubbles and Ice."""
    own_wind, ripple_strength, foam_strength = (
        graph.input(name, "Float") for name in ("Own Wind", "Ripples", "Foam")
    )
    depth, chop, rapids = (_attribute(graph, name) for name in ("depth", "chop", "foam"))
    laid_out = graph.add("Attribute", attribute_name="ripples")["Vector"]
    given = {name: graph.input(name, "Float") for name in FROM_SCENE}
    place, now = laid_out * (1 / MODEL_SIDE, 1 / MODEL_SIDE, 0), given["Seconds"]
    blowing = graph.use(_blowing_group(), own_wind, laid_out, named=given)
    is_river, wind = chop > (SEA.chop + RIVER.chop) / 2, blowing["Wind"]
    ice = (chop < (LAKE.chop + SEA.chop) / 2) * _property(graph, ICE, 0)
    is_open = 1 - at_least(is_river, ice > 0)
    speed = graph.mad(rapids, CURRENT[1], CURRENT[0]) * map_range(depth, -0.1, 0.3, 0.3, 1)
    liveliness = ramp(wind, 0, FULL_SPEED_WIND) * (ice < 0.5)
    side, current = _property(graph, SIDE, MODEL_SIDE), scaled((0, STREAKS, 0), speed)
    stir = Stirring(side, now, blowing["Heading"], is_river, current, liveliness)

    shelter = graph.mad(z_of(level_channels(ripples, place)), 1 / SPREAD, -0.5 / SPREAD)
    # Each size of wave is pushed about by that pattern, which hides its repeat.
    sizes = [(graph.mad(shelter, [0.1 * SPREAD / n] * 3, place), n) for n, *_ in WAVES]
    waves = [swell(stir, *sizes[n], way, is_open) for n, way in enumerate(SWELL_HEADINGS)]
    waves += [wind_waves(stir, *size) for size in sizes[len(waves) :]]
    broad, drifts, fine, grain = patterns = [z_of(noise) for noise in waves]
    strength = at_most(np.sqrt(wind * (1 / BREEZE)), MOST_CHOP)
    patchy = at_most(at_least(graph.mad(shelter, PATCHES, 0.82), 0.45), 1.2)
    chop = chop * patchy * graph.mad(strength - 1, is_open, 1)
    blast = wind * patchy * np.exp(blowing["Gust"] * GUSTINESS) * is_open
    paws = ramp(blast, *PAWS) * at_least(1 - chop * 0.6, 0)

    stagger = shelter * SPREAD + broad * 0.3
    surf = graph.use(surf_group(), now, z_of(laid_out), strength, stagger, drifts)
    crests = map_range(blast * np.sqrt(chop), *WHITECAPS) * at_least(graph.mad(drifts, 7, 0.2), 0)
    churned = rapids * at_least(COLORS.weigh(0.92, (drifts, 1.6), (fine, 0.7)), 0)
    foam = at_most(at_least(at_least(surf["Foam"], crests), churned) * foam_strength, 1)
    froth = froth_at(stir, graph.mad(waves[1], (FROTH_WARP, FROTH_WARP, 0), place))
    edge = graph.mad(foam, FOAM_EDGE[1] - FOAM_EDGE[0], FOAM_EDGE[0])
    thickness = graph.mad(grain, FOAM_GRAIN / SPREAD, z_of(froth)) - edge
    white = ramp(thickness, 0, FOAM_SOFTNESS) * map_range(foam, 0, 0.15)
    white = white * map_range(thickness, 0, FOAM_DEPTH, THIN_FOAM, 1)

    tilt: Field = (0, 0, 0)
    stirred = at_least(rapids, surf["Foam"] * 0.5) * RAPIDS_SLOPE
    extras = 0, stirred, *[graph.mad(paws, PAW_SLOPE, stirred)] * 2
    for noise, (_, calm, choppy), extra in zip(waves, WAVES, extras, strict=True):
        tilt = graph.mad(noise, graph.mad(graph.mad(chop, choppy, calm), chop, extra), tilt)
    tilt = scaled(tilt + surf["Tilt"], ripple_strength * graph.mad(ice, -0.75, 1))
    graph.output("Tilt", "Vector", (tilt + scaled(froth, white * FOAM_RELIEF)) * (1, 1, 0))
    graph.output("Chop", "Float", chop + paws)
    graph.output("White", "Float", at_least(white, _frost(depth, patterns) * ice))
    graph.output("Bubbles", "Float", map_range(foam, 0.1, 1, 0, 0.8))
    graph.output("Ice", "Float", ice)


@shared("water wind", "Value Noise Wind on Water")
def _blowing_group(graph: Graph) -> None:
    """Gives the sky's Wind, or else the water's own, its Heading on the water, and the Gust."""
    own_wind, laid_out = graph.input("Own Wind", "Float"), graph.input("Place", "Vector")
    sky = from_inputs(graph)
    now = sky["Seconds"]
    has_sky = sky["Metre"] > 0
    wind = graph.mad(1 - has_sky, own_wind, sky["Wind"])
    heading = downwind(graph.mad(1 - has_sky, Sky().wind_direction, sky["Wind Direction"]))
    metres = scaled(graph.add("NewGeometry")["Position"], 1 / sky["Metre"])
    blast = gust(VECTORS.mix(laid_out, metres, has_sky), scaled(heading, wind), now, eddies=True)
    spaces = {"vector_type": "VECTOR", "convert_from": "WORLD", "convert_to": "OBJECT"}
    own_heading = graph.add("VectorTransform", heading, named=None, **spaces)[0]
    graph.output("Wind", "Float", wind)
    graph.output("Heading", "Vector", graph.math("NORMALIZE", own_heading))
    graph.output("Gust", "Float", blast)


def _attribute(graph: Graph, name: str) -> Socket:
    return graph.add("Attribute", attribute_name=name)["Fac"]


def _property(graph: Graph, name: str, usual: float) -> Socket:
    """One of the object's properties. A missing one reads as 0, and is then `usual`."""
    value = graph.add("Attribute", attribute_type="OBJECT", attribute_name=name)["Fac"]
    return graph.mad(value < 1e-6, usual, value) if usual else value


def _frost(depth: Socket, patterns: list[Socket]) -> Socket:
    """Where ice is white with cracks or blown snow."""
    broad, drifts, fine, _ = patterns
    # Snow blows off the middle of a lake, and gathers along its shores.
    blown = COLORS.weigh(broad, (drifts, 0.6), (fine, 0.3), (map_range(depth, 0.6, 0), 0.25))
    cracks = map_range(abs(depth.graph.mad(fine, 0.1, drifts)), 0.004, 0, 0, 0.6)
    return at_least(map_range(blown, -0.02, 0.3), cracks)
