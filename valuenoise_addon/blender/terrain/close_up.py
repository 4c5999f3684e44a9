"""A terrain's close-up: finer land around the focus, which a modifier joins into the terrain.

Its mesh is kept on an object that lies in no scene, so nothing shows or exports it twice.
"""

import functools
import json
from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Object

from ...core.arrays import Array
from ...core.scenery.focus import Focus
from ...core.steps import Steps
from ...core.terrain import Terrain
from ...core.terrain.rings.close_up import close_up, with_gullies
from ...core.terrain.rings.layout import Box, CloseUp, RingLayout, check_samples, lay_out
from ...core.terrain.rings.patch import POSITION, Patch, Planes
from .. import grid, parts, space, stored
from ..guards import mesh_of
from . import focus, joining, patches
from .focus import OPTIONS, options
from .following import declare
from .part import Site, Write

_BOXES, _COARSENESS = "valuenoise_boxes", "valuenoise_coarseness"

_NOTICEABLE = 2.5
"""The panel tells of a move whose ground is so many times coarser than a still's."""

_SUNKEN = 3
"""Land that lies deep under water gets the detail of what is so many times further away."""


def settings_of(obj: Object) -> CloseUp:
    """The settings of a terrain's close-up, or the usual ones."""
    return stored.read(CloseUp, options(obj)) if obj.is_property_set(OPTIONS) else CloseUp()


def land_of(site: Site) -> Terrain:
    """The settings from which a terrain's close-up gets its detail."""
    return with_gullies(site.terrain) if settings_of(site.obj).add_gullies else site.terrain


class CloseUpPart(patches.PatchPart):
    """While a slider is dragged it is empty, so that the preview shows."""

    key, label = "close_up", "close-up"
    order = 50
    previews = True

    def reads(self, site: Site) -> list[str]:
        return [] if site.previewing else super().reads(site)

    def inputs(self, site: Site) -> object:
        if site.previewing or patches.obstacle(site) or patches.reshaping(site.obj):
            return "empty"
        return settings_of(site.obj), focus.of_close_up(site.obj)

    def plan(self, site: Site) -> Steps[Write[Object]]:
        if self.inputs(site) == "empty":
            return functools.partial(self.fill, site, [], None)
        planes, settings = patches.planes(site, self.reads(site)), settings_of(site.obj)
        around = focus.of_close_up(site.obj)
        layout = _layout(site, planes, around, settings.vertices)
        rings, coarseness = layout.rings, 1.0
        if not around.is_still:
            yield 0
            middle = around.poses[len(around.poses) // 2]
            still = Focus((replace(middle, sweep=(0, 0, 0), slack=0),))
            coarseness = layout.coarseness(_layout(site, planes, still, settings.vertices))
        yield from site.check_drift()
        # In the mesh's own space, so that its rim has the terrain's vertices to the last bit.
        own = {POSITION: grid.read_positions(site.mesh).T.reshape(planes[POSITION].shape)}
        up = np.array(space.of(site.mesh))[:3, 2]
        patch = (
            (yield from close_up(land_of(site), {**planes, **own}, rings, up)) if rings else None
        )

        def write(data: Object | None) -> Object:
            obj = self.fill(site, [ring.box for ring in rings], patch, data)
            mesh_of(obj)[_COARSENESS] = coarseness
            return obj

        return write

    def fill(
        self, site: Site, boxes: list[Box], patch: Patch | None, data: Object | None
    ) -> Object:
        obj = data or parts.off_scene(
            bpy.data.objects.new("Close-up", bpy.data.meshes.new("Close-up"))
        )
        patches.fill(mesh_of(obj), patch)
        spans = [(box.columns[0], box.columns.stop, box.rows[0], box.rows.stop) for box in boxes]
        mesh_of(obj)[_BOXES] = json.dumps(spans)
        joining.join(site, obj, boxes[0] if boxes else None)
        return obj

    def remark(self, site: Site, data: Object) -> str:
        if not joining.find(site.obj):
            return "The close-up doesn't show, since its modifier was removed or applied"
        if modifier := patches.reshaping(site.obj):
            return f"The close-up doesn't show while the modifier {modifier.name} shapes the land"
        if reason := patches.obstacle(site):
            return f"The close-up doesn't show: {reason}"
        if (times := mesh_of(data).get(_COARSENESS, 1)) >= _NOTICEABLE:
            return (
                f"The cameras cover so much land that the close-up is {times:.0f} times coarser "
                "than for a still. Render the frames in shorter ranges"
            )
        return ""

    def is_renewable(self, data: Object) -> bool:
        return bool(mesh_of(data).vertices) and mesh_of(data).get(_COARSENESS, 1) < _NOTICEABLE

    def remove(self, obj: Object) -> None:
        joining.remove(obj)
        super().remove(obj)
        obj.property_unset(OPTIONS)


CLOSE_UP = declare(CloseUpPart())


def boxes_of(close_up: Object) -> list[Box]:
    """Those of a close-up's rings."""
    spans = json.loads(mesh_of(close_up).get(_BOXES, "[]"))
    return [Box(range(*span[:2]), range(*span[2:])) for span in spans]


def request(obj: Object, settings: CloseUp, target: Object | None) -> None:
    """Check that a terrain can have a close-up, and have its next `follow` build one."""
    site = Site.of(obj)
    patches.planes(site, [POSITION])
    check_samples(site.terrain.samples)
    if parts.standing(obj, CLOSE_UP.key) is not parts.Standing.OURS or not joining.find(obj):
        joining.remove(obj)
        parts.remove(obj, CLOSE_UP.key)
        parts.keep(obj, CLOSE_UP.key, CLOSE_UP.fill(site, [], None, None))
    with stored.quietly():
        stored.write(settings, options(obj))
        options(obj).target = target


def tend(obj: Object) -> None:
    """A duplicate of a terrain has the modifier, but no close-up of its own."""
    joining.tend(obj) if CLOSE_UP.of(obj) else joining.remove(obj)


def _layout(site: Site, planes: Planes, around: Focus, budget: int) -> RingLayout:
    (columns, rows), half = site.terrain.samples, np.divide(site.terrain.extent, 2)
    cell = 2 * half / (columns - 1, rows - 1)
    heights, sunken = planes[POSITION][2], planes.get("wet", np.zeros((1, rows, columns)))[0] >= 1

    def nearest(field: Array, x: Array, y: Array) -> Array:
        column = ((x + half[0]) / cell[0] + 0.5).clip(0, columns - 1).astype(np.int32)
        row = ((y + half[1]) / cell[1] + 0.5).clip(0, rows - 1).astype(np.int32)
        return np.asarray(field.take(row * columns + column))

    height_at = functools.partial(nearest, np.ascontiguousarray(heights))
    x, y, z = np.array(
        [p.eye for p in around.poses]
    ).T  # an object under the ground counts as standing on it
    eyes = zip(x.tolist(), y.tolist(), np.maximum(z, height_at(x, y)).tolist(), strict=True)
    around = Focus(tuple(replace(p, eye=eye) for p, eye in zip(around.poses, eyes, strict=True)))

    def remoteness(column: Array, row: Array, radius: float) -> Array:
        x, y = column * cell[0] - half[0], row * cell[1] - half[1]
        # The finer ground may lie a cell above the terrain's, and then show over a crest.
        found = around.remoteness(x, y, height_at(x, y), (radius + 1) * cell[0], height_at)
        return np.asarray(found * np.where(nearest(sunken, x, y), _SUNKEN, 1) / cell[0])

    return lay_out((columns, rows), (around.eyes[:, :2] + half) / cell, remoteness, budget)
