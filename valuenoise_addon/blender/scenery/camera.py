"""The scenery's camera, which stands at one of the land's viewpoints, or makes a flight."""

import dataclasses
import functools
import json
import math
from typing import cast

import bpy
from bpy.types import Camera, Object
from mathutils import Euler, Matrix

from ...core import recipe
from ...core.scenery.viewpoint import Viewpoint
from ...core.steps import Steps
from ...core.terrain import Terrain
from ...core.terrain.metres import metres_per_unit
from ...core.terrain.rings.surroundings import reach
from ...core.terrain.stages import habitat_of
from .. import parts, space, stored
from ..guards import checksum, present
from ..terrain import cameras
from ..terrain.following import declare
from ..terrain.part import Part, Site, Write
from . import flight_keys
from .flight_keys import FlightPlan
from .views import find_move, find_view

_VIEW, _NUMBER, _LAND = (f"valuenoise_{name}" for name in ("view", "view_number", "country"))
_KIND, _CLIPPING = "valuenoise_view_kind", "valuenoise_clipping"

CLIP_START = {"vista": 1.5, "ground": 0.25}
"""In real metres. Less would leave EEVEE too little precision for the far shores."""

_DRAWN = {"vista": 1e-2, "ground": 2e-4}
"""The size at which the viewport draws the camera, as a share of the land's."""


class SceneryCamera(Part[Object]):
    key = label = "camera"
    on_request = True
    order = 40

    def inputs(self, site: Site) -> object:
        """The land as it was built. Sculpting doesn't take the camera away from the sculptor."""
        return stored.properties(site.mesh).checksum, habitat_of(site.terrain)

    def plan(self, site: Site) -> Steps[Write[Object]]:
        """On the same land with a guide moved, the camera stays for as long as it can see."""
        camera = self.of(site.obj)
        if flight := FlightPlan.of(camera):
            return (yield from plan_flight(site, flight))
        number, kind = number_of(camera), kind_of(camera)
        same = camera is not None and camera.get(_LAND) == _land_digest(site.terrain)
        view = yield from find_view(site, number, kind, view_of(camera) if same else None)
        return functools.partial(put, site, view, number, kind)

    def place(self, site: Site, data: Object) -> Matrix:
        return matrix_of(present(view_of(data)))

    def adjust(self, site: Site, data: Object) -> None:
        """The clipping follows the land's size, until the user sets it."""
        optics, needed = cast(Camera, data.data), clipping(site, kind_of(data))
        last = optics.get(_CLIPPING, needed)
        for name, was, now in zip(("clip_start", "clip_end"), last, needed, strict=True):
            if math.isclose(getattr(optics, name), was, rel_tol=1e-4) and was != now:
                setattr(optics, name, now)
        if list(optics.get(_CLIPPING, ())) != needed:
            optics[_CLIPPING] = needed


CAMERA = declare(SceneryCamera())


def view_of(camera: Object | None) -> Viewpoint | None:
    """Where a camera was last put."""
    if camera is None or not camera.get(_VIEW):
        return None
    eye, *rest = json.loads(camera[_VIEW])
    return Viewpoint(tuple(eye), *rest)


def number_of(camera: Object | None) -> int:
    """Which of the viewpoints that was, from 0 for the best."""
    return int(camera.get(_NUMBER, 0)) if camera else 0


def kind_of(camera: Object | None) -> str:
    """Whether that was a "vista", or a view from the "ground"."""
    return str(camera.get(_KIND, "vista")) if camera else "vista"


def matrix_of(view: Viewpoint) -> Matrix:
    """The place of a camera that stands at a viewpoint."""
    return Matrix.LocRotScale(view.eye, Euler((math.pi / 2 + view.pitch, 0, -view.bearing)), None)


def clipping(site: Site, kind: str) -> list[float]:
    """The nearest and the furthest distance that a camera on this land needs."""
    scale, size = site.to_world.median_scale, site.terrain.size
    return [
        CLIP_START[kind] * scale / metres_per_unit(size),
        2 * scale * (size + reach(site.terrain)),
    ]


def put(site: Site, view: Viewpoint, number: int, kind: str, camera: Object | None) -> Object:
    """Stand a camera at a viewpoint, or make one there."""
    if camera is None:
        optics = bpy.data.cameras.new("Viewpoint")
        optics.clip_start, optics.clip_end = optics[_CLIPPING] = clipping(site, kind)
        camera = parts.attach(bpy.data.objects.new("Viewpoint", optics), site.obj)
    flight_keys.clear(camera)
    optics = cast(Camera, camera.data)
    optics.lens, optics.display_size = view.lens, site.terrain.size * _DRAWN[kind]
    camera[_VIEW] = json.dumps(dataclasses.astuple(view))
    camera[_NUMBER], camera[_KIND], camera[_LAND] = number, kind, _land_digest(site.terrain)
    space.seat(camera, matrix_of(view))
    CAMERA.adjust(site, camera)
    return camera


def plan_flight(site: Site, plan: FlightPlan) -> Steps[Write[Object]]:
    """Find a flight, and end in the function that keys it on a camera, or on a new one."""
    view, keys = yield from find_move(site, plan)

    def write(camera: Object | None) -> Object:
        camera = put(site, view, -1, plan.view_kind, camera)  # so the next viewpoint is the best
        flight_keys.write(camera, plan, keys)
        cameras.forget()
        return camera

    return write


def is_moved_by_user(terrain: Object) -> bool:
    """Whether the user's keys, constraints or other parent place a terrain's scenery camera."""
    camera = present(CAMERA.of(terrain))
    flies = FlightPlan.of(camera) and parts.is_as_made(terrain, CAMERA.key)
    return bool(
        (camera.animation_data and not flies) or camera.constraints or camera.parent != terrain
    )


def _land_digest(terrain: Terrain) -> str:
    """A digest of the settings that decide the whole land, unlike a guide or a colour."""
    plain = Terrain()
    local = {name: getattr(plain, name) for name in ("guides", "surface", "forest", "resolution")}
    return checksum(recipe.dumps(terrain.replace(**local)).encode())
