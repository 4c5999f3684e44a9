"""The forms that are cut in level beds of rock: a plateau, and a canyon, which is its inverse.

Each hard bed makes a cliff, and the soft one under it a slope of scree.
"""

from dataclasses import replace

import numpy as np

from ...arrays import Array, smoothstep
from ...raster import blur
from ..cover.deposits import BEDS
from .landforms import (
    FREEBOARD,
    OVERREACH,
    GuideSite,
    Landform,
    bank_width,
    cleared,
    higher,
)
from .paths import PieceSamples, Polyline, near, pull, subdivided
from .spurs import branched, wandering

SCARP = ((0, 0.07, 0.24, 0.29, 0.7, 1.15, 1.7), (0, 0.3, 0.39, 0.56, 0.83, 1, 1.2))
"""A plateau's side: distances out from its rim, and how far it has fallen there, both in rises."""

WALL = ((0.07, 0.36, 0.43, 0.62, 0.67, 0.84, 0.92), (0, 0.25, 0.48, 0.58, 0.72, 0.78, 1))
"""A canyon's wall: shares of the way from its river to its rim, and of the climb."""

SHAFT = ((0.2, 0.68, 0.8, 0.88, 1), (0, 0.3, 0.66, 0.7, 1))
"""The same for a sinkhole."""

HEADLANDS, ALCOVES, BUTTRESSES = 0.42, 0.3, 0.07
"""How far a rim strays on three scales, in radii."""

BURIED = 0.45  # The share of the ground around a plateau that lies below its foot.
SWELL = 0.06  # How much a plateau's top rises and falls, in rises.
DEPTH = 0.6  # A canyon's least depth over its radius, in true lengths.
WINDING = 2.2  # How far it strays from its line, where a ridge strays 1.
SIDE_LENGTH, SIDE_WIDTH = 2.3, 0.5  # The most for a side canyon, in radii.
MOUTH = 1.5  # The land beside it is raised less within so many radii of its ends.
REACH = 2.6  # Nothing is cut beyond so many radii.
KEPT = 0.25  # The share of its own relief that the land keeps at a canyon's rim.
WORN = 0.05  # The most that erosion cuts into a slope of scree, in rises.


def plateau(site: GuideSite) -> Landform:
    """A level top, above two cliffs and an apron of scree."""
    tallest = max(float(site.line[:, 2].max() - site.land.min()), 0)
    reach = OVERREACH * site.radius + float(bank_width(np.array(tallest), site.steepness))
    distance, _ = site.distance(reach)
    land, low = cleared(site, distance / OVERREACH, BURIED)
    z = _level(site, reach)
    rise = np.maximum(z - low, 1e-6)
    out = (distance + site.radius * (_outline(site) - 1)) / (rise * np.float32(site.steepness))
    table = z + rise * (SWELL * site.wobble(site.radius / 2, 4) - _profile(out, SCARP))
    top = smoothstep(SCARP[0][2], 0, out)
    land += top * np.minimum(table - 0.1 * rise - land, 0)
    within = smoothstep(reach, 0.85 * reach, distance)
    heights = land + within * (higher(land, table, 0.06 * rise) - land)
    exposed = within * smoothstep(-0.06 * rise, 0.04 * rise, table - land)
    leeway = WORN * rise * smoothstep(0.1, 0.5, out) + (1 - exposed) * abs(heights - site.land)
    beds = exposed * smoothstep(-0.1, 0, out) * smoothstep(1.15, 0.55, out)
    return Landform(heights, exposed, heights - leeway, heights + leeway / 2, deposits={BEDS: beds})


def canyon(site: GuideSite) -> Landform:
    """A gorge with side canyons, or a sinkhole. Land that is too low for its walls is raised."""
    radius, is_gorge = site.radius, len(site.line) > 1
    site = replace(site, line=wandering(site.line, WINDING * radius, site.seed))
    distance, _ = site.distance(REACH * radius)
    z, share = _level(site, REACH * radius), distance / np.float32(radius)
    around = float(np.median(site.land[share < 1.3])) if (share < 1.3).any() else 0
    rim = max(around, float(site.line[:, 2].max()) + DEPTH * radius / site.steepness)
    land = site.land + _shoulders(site, rim) * (1 - KEPT) * (rim - site.land)
    if is_gorge:
        share = np.minimum(share, _side_canyons(site))
    share *= 1 - _outline(site) * (1 if is_gorge else 0.6)
    depth = rim - z
    climb = _profile(share, WALL if is_gorge else SHAFT)
    within = smoothstep(REACH, 0.8 * REACH, distance / np.float32(radius))
    cut = within * smoothstep(1.15, 0.9, share) * np.maximum(land - (z + depth * climb), 0)
    heights, exposed = land - cut, smoothstep(0, 0.06, cut / depth)
    floor = smoothstep(0.2, 0.05, share)
    heights += floor * np.maximum(z - heights, 0) * (not is_gorge)
    leeway = (
        WORN / 2 * depth * (1 - floor) + (1 - exposed) * abs(heights - site.land) + FREEBOARD / 9
    )
    river = smoothstep(2.5 * site.cell, 0, distance) * is_gorge
    deposits = {BEDS: exposed * smoothstep(0.06, 0.2, share)}
    return Landform(heights, exposed, heights - leeway, heights + leeway / 2, river, deposits)


def _side_canyons(site: GuideSite) -> Array:
    """The share of the way up their walls. Their floors climb from the river to the rim."""
    share, width = np.full_like(site.land, 1e3), np.float32(SIDE_WIDTH * site.radius)
    spurs = branched(site.line, SIDE_LENGTH * site.radius, 9 * site.radius, site.seed)[1:]
    lines = [replace(spur, reach=float(width)) for spur in spurs]
    for piece in near(lines, site.xs, site.ys, 2):
        own = np.hypot(1.05 - piece.strength, piece.distance / width)
        np.minimum(share[piece.box], own, out=share[piece.box])
    return share


def _shoulders(site: GuideSite, rim: float) -> Array:
    """How strongly the land is pulled to a canyon's rim. Its ends stay open."""
    line = subdivided(site.line, max(site.radius / 2, 0.01))
    ends = np.minimum(*(np.hypot(*(line[:, :2] - line[end, :2]).T) for end in (0, -1)))
    strength = smoothstep(0, MOUTH * site.radius, ends) if len(line) > 1 else 1
    lift = np.array(max(rim - float(site.land.min()), 0))
    reach = OVERREACH * site.radius + float(bank_width(lift, site.steepness))
    uneven = 1.15 + 0.3 * site.wobble(site.radius)

    def profile(piece: PieceSamples) -> Array:
        eased: Array = smoothstep(reach, 1.3 * site.radius, piece.distance * uneven[piece.box])
        return eased

    return pull([Polyline(line, reach, strength)], site.xs, site.ys, profile, 1)[0]


def _level(site: GuideSite, reach: float) -> Array:
    """The line's z, spread to each side with no step inside a bend."""

    def profile(piece: PieceSamples) -> Array:
        nearness: Array = site.radius / (site.radius + 8 * piece.distance)
        return nearness

    line = Polyline(subdivided(site.line, max(site.radius / 2, 0.01)), reach)
    strength, z = pull([line], site.xs, site.ys, profile, 1)
    return np.where(strength > 0, z, np.float32(site.line[0, 2]))


def _outline(site: GuideSite) -> Array:
    """How far a rim is set back, in radii. Creases of noise make its alcoves end in points."""
    sizes = (max(site.radius / parts, 4 * site.cell) for parts in (1, 1.7, 7))
    wide, middle, fine = (site.wobble(size, 2) for size in sizes)
    alcoves = np.square(np.maximum(1 - 2.5 * abs(middle), 0)) - 0.3
    back: Array = HEADLANDS * wide + ALCOVES * alcoves + BUTTRESSES * fine
    return back


def _profile(along: Array, table: tuple[tuple[float, ...], ...]) -> Array:
    """A table's values, which go on at their last slope, with corners that the grid can hold."""
    places, values = table
    beyond = (values[-1] - values[-2]) / (places[-1] - places[-2])
    level = np.interp(along, places, values) + beyond * np.clip(along - places[-1], 0, 9)
    smooth: Array = (level.astype("f") + blur(level.astype("f"), False, 1)) / 2
    return smooth
