"""The scenery's camera, which stands at one of the viewpoints that the land offers."""

import dataclasses
import functools
import json
import math
from typing import cast

import bpy
import numpy as np
from bpy.types import Camera, Object
from mathutils import Euler, Matrix

from ...core import recipe
from ...core.raster import resample
from ...core.scenery.viewpoint import Viewpoint, is_clear, viewpoints
from ...core.steps import Steps, part
from ...core.terrain import Land, Terrain
from ...core.terrain.metres import metres_per_unit
from ...core.terrain.rings.surroundings import reach
from ...core.terrain.stages import habitat_of, pipeline_of
from ...core.terrain.window import Window
from .. import parts, space, stored
from ..guards import checksum, present
from ..terrain import close_up
from ..terrain.following import declare
from ..terrain.part import Part, Site, Write
from .plantation import plantation_of

_VIEW, _NUMBER, _LAND = (f"valuenoise_{name}" for name in ("view", "view_number", "country"))
_KIND, _CLIPPING = "valuenoise_view_kind", "valuenoise_clipping"

FINEST = 513
"""Samples along the land's side that are enough to judge a view by. What is near is read finer."""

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


def find_view(
    site: Site, number: int, kind: str, former: Viewpoint | None = None
) -> Steps[Viewpoint]:
    """The `former` view if it is still clear, or else the one of this number and kind."""
    terrain, heights = site.terrain, site.heights()
    window = Window.whole(min(terrain.resolution, FINEST), terrain.aspect)
    land, finer = site.land, None
    if land is None or land.heights.shape != window.shape:
        land = yield from part(pipeline_of(terrain).build(window), 0, 0.3)
    if heights is not None:  # these have the artist's sculpting
        heights = resample(np.ascontiguousarray(heights), *window.lines(), wrap=False, cubic=False)
        land = Land(heights, land.masks, land.water)
    if kind == "ground":
        finer = (yield from part(pipeline_of(close_up.land_of(site)).prepare(), 0.3, 0.4)).land
    whole, plantation = (habitat_of(terrain), land, window), plantation_of(site)
    if former and is_clear(*whole, former, finer, plantation):
        return former
    views = yield from part(viewpoints(*whole, kind, finer, plantation), 0.4, 1)
    return views[number % len(views)]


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
    optics = cast(Camera, camera.data)
    optics.lens, optics.display_size = view.lens, site.terrain.size * _DRAWN[kind]
    camera[_VIEW] = json.dumps(dataclasses.astuple(view))
    camera[_NUMBER], camera[_KIND], camera[_LAND] = number, kind, _land_digest(site.terrain)
    space.seat(camera, matrix_of(view))
    CAMERA.adjust(site, camera)
    return camera


def _land_digest(terrain: Terrain) -> str:
    """A digest of the settings that decide the whole land, unlike a guide or a colour."""
    plain = Terrain()
    local = {name: getattr(plain, name) for name in ("guides", "surface", "forest", "resolution")}
    return checksum(recipe.dumps(terrain.replace(**local)).encode())
