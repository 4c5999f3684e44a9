"""Finds the flight that an artist asks for."""

from dataclasses import replace

import numpy as np

from ...errors import ValueNoiseError
from ...steps import Steps, part
from ..eye_level import ground_shots
from ..nearby import WholeLand
from ..sight import Topography
from ..viewpoint import Viewpoint
from ..vista import vistas
from .aerial import Airspace, fly_through, orbit
from .route import FlightKeys, Route, keys_along
from .settings import Course, Flight
from .walk import walk_along, walk_to


def find_flight(
    whole: WholeLand, land: Topography, flight: Flight, course: Course, frames: int
) -> Steps[tuple[Viewpoint, FlightKeys]]:
    """Its main picture and its keys, in the terrain's own space. A walk needs finer land."""
    route = yield from _route(whole, land, flight, course)
    keys, metre = keys_along(route, frames, flight.seconds), whole.habitat.metre
    scale = np.repeat([metre, 1], 3)
    scaled = replace(keys, values=keys.values * scale, slopes=keys.slopes * scale)
    return Viewpoint.of(route.shot, metre), scaled


def _route(whole: WholeLand, land: Topography, flight: Flight, course: Course) -> Steps[Route]:
    metre = whole.habitat.metre
    if flight.kind == "orbit":
        return orbit(Airspace.over(whole.habitat, land), np.divide(course.centre, metre), flight)
    if flight.kind == "fly_through":
        shots = yield from part(vistas(whole, land), 0, 0.9)
        return fly_through(Airspace.over(whole.habitat, land), shots, flight)
    if course.path:
        path = np.array(course.path)[:, :2] / metre
        return (yield from walk_along(whole, land, path, course.cleared / metre, flight))
    if not (shots := (yield from part(ground_shots(whole, land), 0, 0.7))):
        raise ValueNoiseError("the land has no dry, gentle ground for a walk; choose a path")
    return (yield from part(walk_to(whole, shots[flight.seed % len(shots)], flight), 0.7, 1))
