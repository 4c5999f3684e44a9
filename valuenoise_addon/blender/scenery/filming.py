"""Adds a flight: the scenery's camera is keyed, and the land is dressed along its move."""

import numpy as np
from bpy.types import Curve, Object, Scene

from ...core.errors import refusal
from ...core.scenery.flights.settings import Course, Flight
from ...core.scenery.settings import SceneryParts
from ...core.steps import Steps, part
from .. import parts, space
from ..guards import check_editable, mesh_of
from ..terrain import cameras, close_up, focus, following, guide_objects, splines
from ..terrain.part import Site
from . import dressing, shot
from .camera import CAMERA, is_moved_by_user, plan_flight
from .flight_keys import FlightPlan
from .forest import FOREST
from .world import SKY


def add_flight(obj: Object, scene: Scene, flight: Flight, path: Object | None) -> Steps[None]:
    """A camera that the user has moved or keyed stays in the scene, and another one flies."""
    for data in (obj, mesh_of(obj), scene):
        check_editable(data)
    site = Site.of(obj)
    plan = FlightPlan.for_scene(flight, _course(site, scene, path), scene)
    write = yield from part(plan_flight(site, plan), 0, 0.3)
    following.check_unchanged(site)
    former = CAMERA.of(obj)
    if former and (is_moved_by_user(obj) or not parts.is_as_made(obj, CAMERA.key)):
        parts.release(obj, CAMERA.key)
    following.commit(CAMERA, site, write)
    scene.frame_end = plan.frames[-1]
    shot.switch(scene, "camera", CAMERA.of(obj))
    if close_up.CLOSE_UP.of(obj) and getattr(focus.options(obj).target, "type", "") == "CAMERA":
        close_up.request(obj, close_up.settings_of(obj), CAMERA.of(obj))
    bare = not (former or FOREST.of(obj) or SKY.of(obj))
    wanted = SceneryParts(sky=bare, camera=True, surroundings=bare, forest=bare)
    yield from part(dressing.add(obj, scene, wanted), 0.3, 1)


def _course(site: Site, scene: Scene, path: Object | None) -> Course:
    back = site.to_world.inverted_safe()
    centre = (back @ scene.cursor.location)[:]
    if not path:
        return Course(centre)
    if not isinstance(path.data, Curve) or not path.data.splines:
        raise refusal("path", path.name, "that object is not a curve with points")
    points = space.moved(splines.trace(path.data.splines[0]).T, back @ cameras.to_world(path))
    if not np.isfinite(points).all():
        raise refusal("path", path.name, "it is at NaN or at infinity")
    kind = guide_objects.is_guide(path) and guide_objects.settings(path).kind
    cleared = guide_objects.radius(path) if kind in ("TRAIL", "FLAT") else 0
    return Course(centre, tuple(map(tuple, points.T.tolist())), cleared)
