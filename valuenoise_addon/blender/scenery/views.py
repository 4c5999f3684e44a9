"""Searches a terrain, as the artist has left it, for viewpoints and flights."""

import numpy as np

from ...core.raster import resample
from ...core.scenery.flights.route import FlightKeys
from ...core.scenery.flights.search import find_flight
from ...core.scenery.nearby import Finer
from ...core.scenery.viewpoint import Viewpoint, is_clear, near_and_far, viewpoints
from ...core.steps import Steps, part
from ...core.terrain import Land
from ...core.terrain.cover.forest import Habitat
from ...core.terrain.stages import habitat_of, pipeline_of
from ...core.terrain.window import Window
from ..terrain import close_up
from ..terrain.part import Site
from .flight_keys import FlightPlan
from .plantation import plantation_of

FINEST = 513
"""Samples along the land's side that are enough to judge a view by. What is near is read finer."""


def find_view(
    site: Site, number: int, kind: str, former: Viewpoint | None = None
) -> Steps[Viewpoint]:
    """The `former` view if it is still clear, or else the one of this number and kind."""
    whole, finer = yield from part(_read(site, kind), 0, 0.4)
    plantation = plantation_of(site)
    if former and is_clear(*whole, former, finer, plantation):
        return former
    views = yield from part(viewpoints(*whole, kind, finer, plantation), 0.4, 1)
    return views[number % len(views)]


def find_move(site: Site, plan: FlightPlan) -> Steps[tuple[Viewpoint, FlightKeys]]:
    """A flight's main picture, and its keys."""
    whole, finer = yield from part(_read(site, plan.view_kind), 0, 0.4)
    land = near_and_far(*whole, finer, plantation_of(site))
    return (yield from part(find_flight(*land, plan.flight, plan.course, len(plan.frames)), 0.4, 1))


def _read(site: Site, kind: str) -> Steps[tuple[tuple[Habitat, Land, Window], Finer | None]]:
    """The whole land, and for a view from the ground, the way to finer land."""
    terrain, heights = site.terrain, site.heights()
    window = Window.whole(min(terrain.resolution, FINEST), terrain.aspect)
    land, finer = site.land, None
    if land is None or land.heights.shape != window.shape:
        land = yield from part(pipeline_of(terrain).build(window), 0, 0.75)
    if heights is not None:  # these have the artist's sculpting
        heights = resample(np.ascontiguousarray(heights), *window.lines(), wrap=False, cubic=False)
        land = Land(heights, land.masks, land.water)
    if kind == "ground":
        finer = (yield from part(pipeline_of(close_up.land_of(site)).prepare(), 0.75, 1)).land
    return (habitat_of(terrain), land, window), finer
