"""The form of a volcano: a concave cone that buries the land, with a crater, ravines and lava."""

import math
from collections.abc import Iterator

import numpy as np

from ...arrays import Array, smoothstep
from ...raster import blur
from ..cover.deposits import ASH, VOLCANIC
from .landforms import OVERREACH, GuideSite, Landform, cleared, higher
from .paths import PieceSamples, Polyline, near, pull, spaced
from .spurs import Draws

CRATER = 0.14  # A crater's radius, in the cone's.
CRATER_DEPTH = 0.4  # Its true depth over its radius, which is a fifth of its width.
CRATER_FLOOR = 0.25  # The share of its radius that is level.
NOTCHES, CRATER_LOBES = 0.25, 0.45  # How far its rim dips, and strays from a circle, in its radii.
BURIED = 0.35  # The share of the ground under a cone that lies below its foot.
CONCAVITY = 0.5  # At 0 the flanks are straight, and at 1 they end level.
LOBES = 0.22  # How far the foot strays from a circle.
RAVINES, RAVINE_DEPTH = 5.5, 0.05  # More of the first makes more ravines. The depth is in radii.
ROW_SPACING, ROW_VARIETY = 1.15, 0.25  # Between the cones of a row, and in their radii.
ASH_EDGE = (0.85, 0.5)  # The radii between which ash comes to cover the ground.
WORN = 0.012  # The most that erosion cuts into the cone, in radii.

FLOWS, FAN = 8, 2.6  # The flows of lava from a lone cone, and the angle over which they start.
VENTS, FLOW_LENGTHS = (0.13, 0.4), (0.35, 0.85)  # Where they start and how far they run, in radii.
FLOW_STEP, FLOW_WANDER = 0.04, 0.4  # A step in radii, and how far it strays from straight down.
FLOW_WIDTHS = (0.012, 0.1)  # Half a flow's width at its vent and at its front, in radii.
FLOW_THICKNESS = 0.008  # In radii.


def volcano(site: GuideSite) -> Landform:
    """A cone for a spot, and a row of them along a path."""
    draws, radius = Draws(site.seed), site.radius
    land, low = cleared(site, site.distance(OVERREACH * radius)[0], BURIED)
    vents = spaced(site.line, max(ROW_SPACING * radius, 6 * site.cell))
    cones, share = np.full_like(land, -1e3), np.full_like(land, 1e3)
    lobes = 1 + LOBES * site.wobble(radius / 2, 4)
    for vent in vents:
        own = radius * (1 - ROW_VARIETY * draws.between(0, len(vents) > 1))
        for piece in near([Polyline(vent[None], OVERREACH * radius)], site.xs, site.ys):
            cone, out = _cone(site, vent, own, low, piece, lobes[piece.box])
            np.maximum(cones[piece.box], cone, out=cones[piece.box])
            np.minimum(share[piece.box], out, out=share[piece.box])
    radii = radius / site.steepness
    within = smoothstep(OVERREACH, 1.1, share)
    land = land + smoothstep(0.95, 0.1, share) * np.minimum(low - land, 0)
    heights = land + within * (higher(land, cones, 0.03 * radii) - land)
    exposed = within * smoothstep(-0.03 * radii, 0.02 * radii, cones - land)

    lava = _lava(site, heights, vents, draws) * within
    heights += FLOW_THICKNESS * radii * smoothstep(0.3, 0.8, lava)
    ash = smoothstep(*ASH_EDGE, share + 0.22 * site.wobble(radius / 5, 4)) * exposed
    leeway = WORN * radii * smoothstep(CRATER, 3 * CRATER, share) * (1 - lava)
    leeway += (1 - exposed) * abs(heights - site.land)
    deposits = {VOLCANIC: np.maximum(ASH * ash, lava)}
    bounds = heights - leeway, heights + leeway / 2
    return Landform(heights, exposed, *bounds, deposits=deposits, loose=ash)


def _cone(
    site: GuideSite, vent: Array, radius: float, low: float, piece: PieceSamples, lobes: Array
) -> tuple[Array, Array]:
    """The heights of one cone that stands on `low`, and each sample's distance in its radii."""
    radii, rise = radius / site.steepness, float(vent[2]) - low
    share = piece.distance / np.float32(radius)
    offsets = np.meshgrid(site.xs[piece.box[1]] - vent[0], site.ys[piece.box[0]] - vent[1])
    bearing = np.stack(offsets, axis=-1) / np.maximum(piece.distance, 1e-9)[..., None]
    noise = site.source.helper(35, RAVINES, 2, 0.6).replace(seed=site.seed, period=0)
    uneven = noise.replace(frequency=1.1, layers=3, offset=float(vent[0])).sample(bearing)
    share *= lobes + CRATER_LOBES * (uneven - 0.5) * smoothstep(0.7, 0, share)
    down = np.maximum(share - CRATER, 0) / (1 - CRATER)
    drop = rise * (down + CONCAVITY * np.minimum(down, 1) * np.maximum(1 - down, 0))

    # Noise that is read on a slowly growing circle runs down the flanks in lines that fork.
    circle = bearing * (1 + 0.5 * share[..., None]) + 0.5 * lobes[..., None]
    ravines = smoothstep(0.45, 0, abs(noise.sample(circle, signed=True)))
    deepest = min(RAVINE_DEPTH * radii, 0.1 * rise)
    drop += deepest * ravines * smoothstep(0, 0.6, down) * smoothstep(1.2, 0.5, down) / 2

    notches = smoothstep(0.4, 0.9, uneven) * smoothstep(0, CRATER, share)
    drop += min(NOTCHES * CRATER * radii, 0.08 * rise) * notches * smoothstep(0.2, 0, down)
    wall = np.clip((share / CRATER - CRATER_FLOOR) / (1 - CRATER_FLOOR), 0, 1)
    drop += min(CRATER_DEPTH * CRATER * radii, 0.6 * rise) * (1 - wall * np.sqrt(wall))
    return float(vent[2]) - drop, share


def _lava(site: GuideSite, heights: Array, vents: Array, draws: Draws) -> Array:
    """1 on the flows, falling to 0 over their edges."""
    uneven = 1 + 0.9 * site.wobble(max(site.radius / 9, 3 * site.cell))

    def profile(piece: PieceSamples) -> Array:
        inside: Array = smoothstep(1.6, 0.6, piece.distance / (piece.reach * uneven[piece.box]))
        return inside

    rises = np.gradient(blur(heights, False, max(int(FLOW_STEP * site.radius / site.cell / 2), 1)))
    flows = []
    for vent in vents:
        first = draws.between(0, math.tau)
        for count in range(FLOWS if len(vents) == 1 else FLOWS // 3):
            heading = first + draws.between(0, FAN) + math.pi * (count % 4 == 3)
            course = np.array(list(_course(site, rises, vent, heading, draws)))
            widths = np.linspace(*FLOW_WIDTHS, len(course)) * site.radius * draws.between(0.4, 1)
            flows.append(Polyline(course, np.maximum(widths, 0.7 * site.cell)))
    return pull(flows, site.xs, site.ys, profile, 3.1)[0]


def _course(
    site: GuideSite, rises: list[Array], vent: Array, heading: float, draws: Draws
) -> Iterator[tuple[float, float, float]]:
    """The points of a flow that breaks out on one side of a cone, and runs downhill."""
    dx, dy, start = math.cos(heading), math.sin(heading), site.radius * draws.between(*VENTS)
    x, y = float(vent[0]) + start * dx, float(vent[1]) + start * dy
    for _ in range(round(draws.between(*FLOW_LENGTHS) / FLOW_STEP)):
        yield x, y, 0
        at = np.searchsorted(site.ys[:-1], y), np.searchsorted(site.xs[:-1], x)
        north, east = (float(rise[at]) for rise in rises)
        steepest, aside = math.hypot(east, north) + 1e-12, FLOW_WANDER * draws.between(-1, 1)
        dx, dy = dx - east / steepest - 2 * aside * dy, dy - north / steepest + 2 * aside * dx
        speed = math.hypot(dx, dy) + 1e-12
        dx, dy = dx / speed, dy / speed
        x, y = x + FLOW_STEP * site.radius * dx, y + FLOW_STEP * site.radius * dy
