"""A terrain's close-up: one child object of finer land, over a hole that a modifier makes."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from bpy.types import Object

from ...core.errors import ValueNoiseError
from ...core.steps import Steps
from ...core.terrain.rings.close_up import close_up, with_gullies
from ...core.terrain.rings.layout import Box, CloseUp, Focus, lay_out
from ...core.terrain.rings.patch import Patch
from .. import grid, parts, space, stored
from ..guards import local_matrix, mesh_of
from . import hole, patches
from .following import declare
from .part import Site, Write

OPTIONS = "valuenoise_close_up"
"""The property of a terrain's object that has `CloseUp`'s settings, `target`, `eye` and `gaze`."""

_SHAPELESS = {"NODES", "COLLISION", "PARTICLE_SYSTEM", "DATA_TRANSFER", "WEIGHTED_NORMAL"}
"""Modifiers that, as a rule, leave the terrain's faces where they are."""


@dataclass(frozen=True)
class View:
    """A place in the terrain's own space, and for a camera the direction in which it looks."""

    eye: Sequence[float]
    gaze: Sequence[float] = (0, 0, 0)


def options(obj: Object) -> stored.Properties:
    """The properties of a terrain's close-up."""
    return cast(stored.Properties, getattr(obj, OPTIONS))


def settings_of(obj: Object) -> CloseUp:
    """The settings of a terrain's close-up, or the usual ones."""
    return stored.read(CloseUp, options(obj)) if obj.is_property_set(OPTIONS) else CloseUp()


def aim(obj: Object, target: Object | None) -> None:
    """Have a terrain's close-up follow an object from now on, or with None stay where it is."""
    with stored.quietly():
        options(obj).target = target


def view_of(obj: Object) -> View:
    """Where the close-up's object is; or, with no such object, where the close-up was made."""
    kept = options(obj)
    if kept.target and not parts.is_deleted(kept.target):
        return view_from(obj, kept.target)
    return View(tuple(kept.eye), tuple(kept.gaze))


def view_from(obj: Object, target: Object) -> View:
    """An object's place and direction on a terrain."""
    if target.parent == obj and not target.constraints:  # right even before Blender evaluates it
        matrix = local_matrix(target)
    else:
        matrix = np.array(obj.matrix_world.inverted_safe() @ target.matrix_world)
    if not np.isfinite(matrix).all():
        raise ValueNoiseError(f"{target.name} is at NaN or at infinity")
    return View(matrix[:3, 3].tolist(), (-matrix[:3, 2] * (target.type == "CAMERA")).tolist())


@dataclass(frozen=True)
class _Rings:
    view: View
    outermost: Box
    patch: Patch


class CloseUpPart(patches.PatchPart):
    """While a slider is dragged it is empty and its hole is shut, so that the preview shows."""

    key, label = "close_up", "close-up"
    order = 50
    previews = True

    def inputs(self, site: Site) -> object:
        if site.previewing:
            return "preview"
        try:
            boxes = _boxes(site, view_of(site.obj), settings_of(site.obj))
        except ValueNoiseError as error:  # `plan` raises it again, and then it is shown
            return str(error)
        return settings_of(site.obj).add_gullies, boxes

    def plan(self, site: Site) -> Steps[Write[Object]]:
        if site.previewing:
            return functools.partial(_write, site, None)
        return (yield from self.plan_at(site, view_of(site.obj)))

    def plan_at(self, site: Site, view: View) -> Steps[Write[Object]]:
        """The same for any view, such as that of a camera which is still to be made."""
        planes, settings = patches.planes(site), settings_of(site.obj)
        boxes = _boxes(site, view, settings)
        terrain = with_gullies(site.terrain) if settings.add_gullies else site.terrain
        taller = np.array(space.of(site.mesh))[2, 2]
        patch = yield from close_up(terrain, planes, boxes, taller)
        return functools.partial(_write, site, _Rings(view, boxes[0], patch))

    def remark(self, site: Site, data: Object) -> str:
        for modifier in site.obj.modifiers:
            weighs = modifier.type.startswith("VERTEX_WEIGHT")
            if modifier.show_render and modifier.type not in _SHAPELESS and not weighs:
                return f"{data.name} doesn't get the modifier {modifier.name}, so it may not fit"
        return ""


CLOSE_UP = declare(CloseUpPart())


def request(obj: Object, settings: CloseUp, view: View, target: Object | None) -> None:
    """Check that a terrain can have this close-up, and have its next `follow` build it."""
    site = Site.of(obj)
    patches.planes(site)
    _boxes(site, view, settings)
    if parts.standing(obj, CLOSE_UP.key) is not parts.Standing.OURS:
        parts.release(obj, CLOSE_UP.key)
        parts.keep(obj, CLOSE_UP.key, _write(site, None, None))
    with stored.quietly():
        stored.write(settings, options(obj))
    _remember(obj, view)
    aim(obj, target)


def remove(obj: Object) -> None:
    """Put the terrain back as it was. A close-up that the user has worked on stays as theirs."""
    parts.remove(obj, CLOSE_UP.key)
    hole.close(obj)
    obj.property_unset(OPTIONS)


def mend(obj: Object) -> None:
    """Keep a terrain's hole only while it has a close-up, and in renders only if that renders."""
    modifier, cover = hole.find(obj), CLOSE_UP.of(obj)
    if not cover:
        hole.close(obj)
    elif modifier and modifier.show_render == cover.hide_render:
        modifier.show_render = not cover.hide_render


def _boxes(site: Site, view: View, settings: CloseUp) -> list[Box]:
    return lay_out(site.terrain.samples, _focus(site, view), settings.vertices)


def _focus(site: Site, view: View) -> Focus:
    """The view in cells of the mesh as it now lies, even after a transform was applied to it."""
    columns, rows = site.terrain.samples
    if not grid.has_grid(site.mesh, (columns, rows)):
        return Focus(0, 0)
    vertices = grid.read_positions(site.mesh).reshape(rows, columns, 3)
    origin = vertices[0, 0, :2]
    across, up = (
        (vertices[0, -1, :2] - origin) / (columns - 1),
        (vertices[-1, 0, :2] - origin) / (rows - 1),
    )
    axes = np.array([across, up], float).T
    if not abs(area := float(np.linalg.det(axes))) > 0:
        raise ValueNoiseError(f"{site.obj.name} has no area, seen from above")
    column, row = np.linalg.solve(axes, np.subtract(view.eye[:2], origin)).tolist()
    below = vertices[round(min(max(row, 0), rows - 1)), round(min(max(column, 0), columns - 1))]
    cell, offset = abs(area) ** 0.5, np.subtract(view.eye, below)
    beyond = max(float(np.hypot(*offset[:2])) - cell, 0)
    clearance = float(np.hypot(beyond, max(offset[2], 0))) / cell
    ahead = np.linalg.solve(axes, view.gaze[:2]) * cell / max(np.linalg.norm(view.gaze), 1e-30)
    return Focus(column, row, clearance, (float(ahead[0]), float(ahead[1])))


def _write(site: Site, rings: _Rings | None, data: Object | None) -> Object:
    obj = patches.child(site.obj, "Close-up", data)
    patches.share_materials(obj, site.obj)
    hole.cut(site.obj, site.terrain.samples, rings.outermost if rings else None)
    if rings:
        patches.fill(mesh_of(obj), rings.patch)
        _remember(site.obj, rings.view)
    return obj


def _remember(obj: Object, view: View) -> None:
    options(obj).eye, options(obj).gaze = view.eye, view.gaze
