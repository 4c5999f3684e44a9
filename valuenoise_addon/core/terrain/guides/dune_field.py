"""The form of a field of dunes: a smooth floor of sand, on which a later stage heaps them."""

import numpy as np

from ...arrays import smoothstep
from ...raster import blur
from ..dunes.ridges import CRESTS, TALLEST
from .landforms import OVERREACH, GuideSite, Landform, embanked

DEPTH = 0.1  # The sand's depth over the field's radius, up to that of the tallest dunes.
FLOOR = 0.6  # The share of the radius that is levelled. The banks start there.
KEPT = 0.12  # The share of the land's broad relief that the floor keeps.
EDGE = 0.25  # How far the edge strays from a circle.
THINNING = (1.02, 0.62)  # The radii between which the dunes grow to their full height.
SHEET = (1.12, 0.88)  # Those between which sand comes to cover the ground.


def dune_field(site: GuideSite) -> Landform:
    """Its floor lies so far below z that the crests reach z."""
    depth = min(DEPTH * site.radius, TALLEST * site.metre)
    strength, z = embanked(site, FLOOR * site.radius)
    floor = z - np.float32(CRESTS * depth / site.steepness)
    heights = site.land + (1 - KEPT) * strength * (floor - site.land)
    distance, _ = site.distance(OVERREACH * site.radius)
    share = distance / np.float32(site.radius) * (1 + EDGE * site.wobble(site.radius / 1.5, 4))
    sheet = smoothstep(*SHEET, share)
    heights += sheet * (blur(heights, False, max(int(site.radius / site.cell / 12), 1)) - heights)
    leeway = (1 - sheet) * abs(heights - site.land)
    deposits = {"drifts": np.float32(depth) * smoothstep(*THINNING, share), "sheet": sheet}
    weight = np.maximum(strength, sheet)
    bounds = heights - leeway, heights + leeway / 2
    return Landform(heights, weight, *bounds, deposits=deposits, loose=sheet)
