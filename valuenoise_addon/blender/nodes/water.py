"""The shader group of all water. What differs between a sea, a lake and a river is on the mesh."""

import numpy as np

from ...core.arrays import Field
from ...core.terrain.water.ripples import ripples
from ...core.terrain.water.sheets import MODEL_SIDE
from .brush import COLORS, map_range
from .builder import Graph, Socket
from .formulas import at_least
from .groups import shared
from .swatches import read, tube

WAVES = ((11, 0.0, 0.12), (67, 0.05, 0.1), (521, 0.1, 0.14), (3001, 0.1, 0.12))
"""From swell to ripples: their repeats across the land, their slope in a calm and in a chop."""

GUSTS = 1
"""How often the pattern of rough and calm patches repeats across the land."""

SOFT_EDGE = 0.3
"""How far below the land the water fades out, in units of `depth`. A close-up may expose it."""

FOAM_SCALES = (0.15, 0.42, 0.42)
"""The weights of the three finest waves in the pattern of foam."""
FOAM_EDGE = (0.18, 0.33)
"""The values of that pattern, plus the foam's share, between which the water turns white."""

FOAM_COLOR = 0.78, 0.82, 0.84
CALM_ROUGHNESS, WIND_ROUGHNESS, FOAM_ROUGHNESS = 0.02, 0.05, 0.6
ICE = "valuenoise_ice"
"""The property of a water object that tells how much of its still water is frozen."""
ICE_COLOR, ICE_ROUGHNESS = (0.09, 0.2, 0.29), 0.12
FACING_REFLECTANCE = 0.02
"""The share of light that water reflects when it is seen from straight above."""


@shared("water", "Value Noise Water", revision=2)
def water_group(graph: Graph) -> None:
    """The group that gives a Principled node the look of water."""
    ripple_strength = graph.input("Ripples", "Float", 1.0, min_value=0, max_value=10)
    clarity = graph.input("Clarity", "Float", 1.0, min_value=0.01, max_value=100)
    foam_strength = graph.input("Foam", "Float", 1.0, min_value=0, max_value=2)
    depth, chop, foam, fade = (
        graph.add("Attribute", attribute_name=name)["Fac"]
        for name in ("depth", "chop", "foam", "fade")
    )
    u, v, _ = graph.axes(graph.add("Attribute", attribute_name="ripples")["Vector"])
    place = graph.vector(u, u, v) * (1 / MODEL_SIDE)
    gust = graph.axes(read(ripples, tube(place, GUSTS)))[2]
    # Each size of wave is pushed about by the gusts, which hides its repeat.
    waves = [read(ripples, tube(place + gust * (0.1 / times), times)) for times, *_ in WAVES]

    wind = chop * map_range(gust, -0.2, 0.2, 0.45, 1.2)
    ice, frost = _ice(chop, depth, [graph.axes(noise)[2] for noise in waves])
    ripple_strength = ripple_strength * graph.mad(ice, -0.75, 1)
    tilt: Field = (0, 0, 0)
    for noise, (_, calm, choppy) in zip(waves, WAVES, strict=True):
        slope = graph.mad(wind * wind, choppy, calm * wind) + foam * 0.5
        tilt = graph.mad(noise * (1, 1, 0), slope * ripple_strength, tilt)
    normal = graph.math("NORMALIZE", graph.add("NewGeometry")["Normal"] + tilt)

    foam_pattern = COLORS.weigh(
        0,
        *(
            (graph.axes(noise)[2], weight)
            for noise, weight in zip(waves[1:], FOAM_SCALES, strict=True)
        ),
    )
    white = map_range(foam * foam_strength * 0.3 + foam_pattern, *FOAM_EDGE) * map_range(
        foam * foam_strength, 0, 0.1
    )
    white = at_least(frost, white)
    opacity = 1 - graph.math("EXPONENT", graph.math("MINIMUM", depth * -1, 0) / clarity)
    body = at_least(at_least(white, opacity), ice * 0.85)
    # The bed is also hidden by what the surface mirrors, which Schlick's formula gives.
    grazing = graph.add("LayerWeight", 0.5)["Facing"]
    mirrored = graph.mad(grazing**5, 1 - FACING_REFLECTANCE, FACING_REFLECTANCE)
    alpha = 1 - (1 - body) * (1 - np.sqrt(mirrored))

    tint = graph.add("Attribute", attribute_name="Color")["Color"]
    color = COLORS.mix(COLORS.mix(tint, ICE_COLOR, ice), FOAM_COLOR, white)
    graph.output("Base Color", "Color", color * (body / alpha))
    roughness = graph.mad(wind, WIND_ROUGHNESS, graph.mad(ice, ICE_ROUGHNESS, CALM_ROUGHNESS))
    graph.output("Roughness", "Float", graph.mad(white, FOAM_ROUGHNESS, roughness))
    # The sea covers whatever a close-up puts below it, even where the coarse land was dry.
    sea = graph.add("Attribute", attribute_name="sea")["Fac"]
    shown = graph.math("MAXIMUM", map_range(depth, -SOFT_EDGE, 0), sea)
    graph.output("Alpha", "Float", alpha * (1 - fade) * shown)
    graph.output("Normal", "Vector", normal)


def _ice(chop: Socket, depth: Socket, patterns: list[Field]) -> tuple[Socket, Socket]:
    """Where still water is frozen, and where the ice is white with cracks or blown snow."""
    graph = chop.graph
    frozen = graph.add("Attribute", attribute_type="OBJECT", attribute_name=ICE)["Fac"]
    broad, drifts, fine, _ = patterns
    ice = map_range(graph.mad(drifts, 0.5, chop), 0.62, 0.58) * frozen
    # Snow blows off the middle of a lake, and gathers along its shores.
    blown = COLORS.weigh(broad, (drifts, 0.6), (fine, 0.3), (map_range(depth, 0.6, 0), 0.25))
    cracks = map_range(abs(graph.mad(fine, 0.1, drifts)), 0.004, 0, 0, 0.6)
    return ice, at_least(map_range(blown, -0.02, 0.3), cracks) * ice
