"""The scenery's camera, which stands at one of the viewpoints that the land offers."""

import dataclasses
import functools
import json
import math
from collections.abc import Callable
from typing import cast

import bpy
import numpy as np
from bpy.types import Camera, Object

from ...core import recipe
from ...core.raster import resample
from ...core.scenery.viewpoint import Viewpoint, is_clear, viewpoints
from ...core.steps import Steps, part
from ...core.terrain import Land, Terrain
from ...core.terrain.metres import metres_per_unit
from ...core.terrain.rings.surroundings import reach
from ...core.terrain.stages import habitat_of, pipeline_of
from ...core.terrain.window import Window
from .. import parts
from ..guards import checksum
from ..terrain.applied import HOME
from ..terrain.following import Part, Site, declare

_VIEW, _NUMBER, _COUNTRY = (f"valuenoise_{name}" for name in ("view", "view_number", "country"))

FINEST = 513
"""Samples along the land's side that are enough to judge a view by."""

CLIP_START = 1.5
"""In real metres. Less would leave EEVEE too little precision for the far shores."""


class SceneryCamera(Part[Object]):
    key = label = "camera"
    on_request = True
    order = 40

    def source(self, site: Site) -> str:
        return f"{site.stamp} {checksum(repr(habitat_of(site.terrain)).encode())}"

    def plan(self, site: Site) -> Steps[Callable[[Object | None], Object]]:
        """On the same land with a guide moved, the camera stays for as long as it can see."""
        camera = self.of(site.obj)
        number = number_of(camera)
        same = camera is not None and camera.get(_COUNTRY) == _country(site.terrain)
        view = yield from find_view(site, number, view_of(camera) if same else None)
        return functools.partial(put, site, view, number)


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


def find_view(site: Site, number: int, former: Viewpoint | None = None) -> Steps[Viewpoint]:
    """The `former` view if it is still clear, or else the one of this number."""
    terrain, heights = site.terrain, site.heights()
    window = Window.whole(min(terrain.resolution, FINEST), terrain.aspect)
    land = site.land
    if land is None or land.heights.shape != window.shape:
        land = yield from part(pipeline_of(terrain).build(window), 0, 0.5)
    if heights is not None:  # these have the artist's sculpting
        heights = resample(np.ascontiguousarray(heights), *window.lines(), wrap=False, cubic=False)
        land = Land(heights, land.masks, land.water)
    if former and is_clear(habitat_of(terrain), land, window, former):
        return former
    views = yield from part(viewpoints(habitat_of(terrain), land, window), 0.5, 1)
    return views[number % len(views)]


def put(site: Site, view: Viewpoint, number: int, camera: Object | None) -> Object:
    """Stand a camera at a viewpoint, or make one there."""
    if camera is None:
        camera = bpy.data.objects.new("Viewpoint", bpy.data.cameras.new("Viewpoint"))
        parts.attach(camera, site.obj)
    space = site.settle(camera).matrix_parent_inverse
    camera.rotation_mode = "XYZ"
    camera.location, camera.rotation_euler = view.eye, (math.pi / 2 + view.pitch, 0, -view.bearing)
    camera[HOME] = [*camera.location[:], *camera.rotation_euler[:]]
    optics, scale = cast(Camera, camera.data), (site.obj.matrix_world @ space).median_scale
    optics.lens, optics.display_size = view.lens, site.terrain.size / 100
    optics.clip_start = CLIP_START * scale / metres_per_unit(site.terrain.size)
    optics.clip_end = 2 * scale * (site.terrain.size + reach(site.terrain))
    camera[_VIEW] = json.dumps(dataclasses.astuple(view))
    camera[_NUMBER], camera[_COUNTRY] = number, _country(site.terrain)
    return camera


def _country(terrain: Terrain) -> str:
    """What decides the land at large."""
    plain = Terrain()
    local = {name: getattr(plain, name) for name in ("guides", "surface", "forest", "resolution")}
    return checksum(recipe.dumps(terrain.replace(**local)).encode())
