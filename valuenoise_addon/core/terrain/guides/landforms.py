"""The form that each kind of guide gives the land, before erosion wears it in.

A form pulls the land towards the guide's z and never replaces it, so the ridges and valleys that
were there still show on its flanks. Lengths are in the world's side, and heights in reliefs.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur, highest_near
from ..sources.source import Source
from .paths import PieceSamples, Polyline, nearest, pull, subdivided
from .spurs import branched, wandering

OVERREACH = 1.6
"""No mountain, valley or lake changes the land beyond this many radii, unless it needs a bank."""

NEIGHBOUR_HEIGHT = 0.72
"""Other ground within a mountain's radius is brought down to this share of its rise."""

OUTLINE = 0.3
"""How far a shore, a rim or a bank strays from its circle."""

BANK_SLOPE = 0.6
"""The mean slope, in true lengths, of the ground that carries a pad or a rim."""

VALLEY_FLOOR = 0.07
"""Half the width of a valley's level floor, in radii."""

LAKE_DEPTH = 0.1
"""A lake's depth over its radius, in true lengths."""

RIM = 1.25
"""How far out a lake's rim stands, in radii."""

SADDLES = 0.09
"""How far a ridge dips between its points, as a share of its rise."""

GENTLEST = 0.1  # A mountain's least slope, in true lengths.
VALLEY_STRAY = 0.7  # How far a valley strays from its line, where a ridge strays 1.
VALLEY_WALL = 0.8  # The width of a valley's wall, in radii.
DEEPEST_LAKE = 0.08  # In reliefs.
SHORE = (0.5, 1.45)  # The radii between which a lake's bed turns back into the old land.
LIFT_WEIGHT, FULL_LIFT = 0.4, 0.15  # The weight of land that is lifted by the second or more.

FREEBOARD = 0.006
"""The least that a rim stands above its lake or its river."""


@dataclass(frozen=True)
class GuideSite:
    """A guide's line on a patch of land. `steepness` is Height over Size."""

    line: Array
    radius: float
    land: Array
    xs: Array
    ys: Array
    source: Source
    steepness: float
    spur_spacing: float
    seed: int
    metre: float

    @property
    def cell(self) -> float:
        return float(self.xs[1] - self.xs[0])

    def wobble(self, wavelength: float, layers: int = 3) -> Array:
        """A signed noise that keeps an outline from being a circle."""
        noise = self.source.helper(31, 1 / min(wavelength, 0.3), layers)
        return noise.grid(self.xs, self.ys, signed=True)

    def distance(self, reach: float) -> tuple[Array, Array]:
        """Each sample's distance from the line, as far as `reach`, and the line's z there."""
        return nearest(Polyline(self.line, reach), self.xs, self.ys)


@dataclass(frozen=True)
class Landform:
    """New `heights`, and the bounds that erosion must keep them in.

    `weight` is the share of each place's own relief that is replaced, and `river` where it runs.
    `deposits` are the world's fields for what it lays on the ground. Where that is `loose`, it
    hides the rock and soaks up the streams.
    """

    heights: Array
    weight: Array
    lowest: Array | float = -np.inf
    highest: Array | float = np.inf
    river: Array | float = 0
    deposits: Mapping[str, Array] = field(default_factory=dict)
    loose: Array | float = 0


def bank_width(rise: Array, steepness: float) -> Array:
    """How far ground must spread to climb so much."""
    return rise * (steepness / BANK_SLOPE)


def _flanks(site: GuideSite) -> tuple[Array, Array]:
    """The pull of the line and its spurs, which falls off straight and eases out at the foot."""

    def profile(piece: PieceSamples) -> Array:
        left = np.maximum(1 - piece.distance / (piece.reach), 0)
        eased: Array = left * np.sqrt(np.sqrt(left))
        return eased

    strokes = branched(site.line, site.radius, site.spur_spacing, site.seed)
    return pull(strokes, site.xs, site.ys, profile, 1)


def embanked(site: GuideSite, radius: float, raising: bool = False) -> tuple[Array, Array]:
    """The pull of level ground out to `radius`, with banks as wide as its height needs."""
    line = subdivided(site.line, max(2 * radius, 0.03))
    columns, rows = (
        np.searchsorted(at[:-1], line[:, n]) for n, at in enumerate((site.xs, site.ys))
    )
    around, rises = int(radius / site.cell) + 1, []
    for z, y, x in zip(line[:, 2], rows, columns, strict=True):
        under = site.land[max(y - around, 0) : y + around, max(x - around, 0) : x + around]
        rises.append(max(z - under.min(), 0 if raising else under.max() - z))
    widths = bank_width(np.array(rises), site.steepness)
    uneven = 1 + 1.5 * OUTLINE * site.wobble(max(float(np.max(widths)), 8 * site.cell))

    def profile(piece: PieceSamples) -> Array:
        beyond = np.maximum(piece.distance - radius, 0) * uneven[piece.box]
        left = np.maximum(1 - beyond / (piece.reach - radius), 0)
        eased: Array = left * left * (2 - left)
        return eased

    stroke = Polyline(line, radius + widths + 2 * site.cell)
    return pull([stroke], site.xs, site.ys, profile, 1 / (1 - 1.5 * OUTLINE))


def _lift(site: GuideSite, radius: float) -> Array:
    """How far to raise the land, with its relief, so that its valleys hold water at z."""
    held, z = embanked(site, radius, raising=True)
    reach = max(int(min(0.25 * radius, 0.03) / site.cell), 1)
    floors = np.minimum(-blur(highest_near(-site.land, False, reach), False, reach // 2), site.land)
    lift: Array = held * np.maximum(z + 2 * FREEBOARD - floors, 0)
    return lift


def _weight_of(lift: Array) -> Array:
    """Lifted land keeps most of its relief, and gets enough weight to erode its new banks."""
    weight: Array = np.float32(LIFT_WEIGHT) * smoothstep(0, FULL_LIFT, lift)
    return weight


def higher(one: Array, other: Array, fillet: Array | float) -> Array:
    """The higher of two surfaces, rounded where they are within `fillet` of each other."""
    near = np.maximum(fillet - abs(one - other), 0)
    joined: Array = np.maximum(one, other) + near * near / (4 * fillet)
    return joined


def cleared(site: GuideSite, distance: Array, buried: float = 0) -> tuple[Array, float]:
    """The land, lowered so that a form can stand above it, and the level that it stands on.

    The share `buried` of the ground within the radius lies below that level.
    """
    land, inside, crest = site.land, distance < site.radius, float(site.line[:, 2].min())
    under = np.sort(land[inside]) if inside.any() else [crest]
    low = min(
        float(under[int(buried * len(under))]), crest - GENTLEST * site.radius / site.steepness
    )
    tallest = max(float(land[inside].max(initial=low)) - low, 1e-9)
    shrink = np.float32(1 - min(NEIGHBOUR_HEIGHT * (crest - low) / tallest, 1))
    within = smoothstep(OVERREACH * site.radius, site.radius, distance)
    return land - shrink * within * np.maximum(land - low, 0), low


def mountain(site: GuideSite) -> Landform:
    land, low = cleared(site, site.distance(OVERREACH * site.radius)[0])
    dips = SADDLES * (float(site.line[:, 2].min()) - low)
    line = wandering(site.line, site.radius, site.seed, dips)
    strength, z = _flanks(replace(site, line=line))
    heights = land + strength * (z - land)
    leeway = (1 - strength) / np.maximum(strength, 1e-3) * abs(z - land)
    return Landform(heights, strength, heights - leeway, heights + leeway / 4)


def valley(site: GuideSite) -> Landform:
    site = replace(site, line=wandering(site.line, VALLEY_STRAY * site.radius, site.seed))
    sides, z = _flanks(site)
    distance, bed = site.distance(OVERREACH * site.radius)
    floor = max(VALLEY_FLOOR * site.radius, site.cell)
    beyond = np.maximum(distance * (1 + 2 * OUTLINE * site.wobble(site.radius / 2)) - floor, 0)
    strength = np.maximum(sides, np.square(np.maximum(1 - beyond / (VALLEY_WALL * site.radius), 0)))
    z = np.where(sides > 0, z, bed)
    z += smoothstep(3 * floor, floor, distance) * (bed - z)
    land = site.land + _lift(site, 4 * floor)
    heights = land + strength * np.minimum(z - land, 0)
    leeway = np.square(np.minimum(beyond / floor, 100)) * np.float32(FREEBOARD / 3)
    river = smoothstep(2.5 * site.cell, 0, distance)
    return Landform(heights, strength, heights - leeway, heights + leeway, river)


def lake(site: GuideSite) -> Landform:
    level = np.float32(site.line[0, 2])
    depth = np.float32(
        np.clip(LAKE_DEPTH * site.radius / site.steepness, 3 * FREEBOARD, DEEPEST_LAKE)
    )
    distance = site.distance(2 * OVERREACH * site.radius)[0] / site.radius
    bays = 1 + 2 * OUTLINE * site.wobble(site.radius / 1.2)
    share = np.clip(distance * bays, distance / 1.1, 2)
    # Ridges end as headlands and valleys as bays, as they do round a lake that a dam has raised.
    lift = _lift(site, RIM * site.radius)
    land, kept = site.land + lift, portable.power(smoothstep(*SHORE, share), 1.5)
    bowl = depth * np.maximum(1 - np.square(share / RIM), 0)
    heights = land + (1 - kept) * (level - land) - bowl
    outside = np.maximum(distance - RIM, 0) * (site.radius / site.steepness)
    lowest = np.minimum(heights, level + np.float32(FREEBOARD)) - outside
    highest = np.maximum(level + 0.5 * (heights - level), level + 9 * (heights - level))
    return Landform(heights, np.maximum(1 - kept, _weight_of(lift)), lowest, highest)


def flat(site: GuideSite) -> Landform:
    strength, z = embanked(site, site.radius)
    distance, exact = site.distance(site.radius + 3 * site.cell)
    z += smoothstep(site.radius + 3 * site.cell, site.radius + site.cell, distance) * (exact - z)
    heights = site.land + strength * (z - site.land)
    leeway = (1 - strength) * abs(z - site.land) / np.maximum(strength, 1e-3)
    return Landform(heights, strength, heights - leeway, heights + leeway / 2)
