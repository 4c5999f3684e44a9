"""A terrain's guides are its children. This keeps its settings in step with those objects."""

import math
from collections.abc import Sequence

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object

from ...core.errors import ValueNoiseError
from ...core.terrain import Guide, Terrain
from ...core.terrain.guides.guide import check_guides
from .. import parts, stored
from ..guards import is_editable
from . import guide_objects

_KEY = "guides"
_ROUNDING = 2e-5
"""A guide has not moved if its numbers are within this share of the largest of them."""


def objects(mesh: Mesh) -> list[Object]:
    """The guides of all the objects that show a mesh."""
    return [guide for obj in parts.users(mesh) for guide in guide_objects.of(obj)]


def _holds_guides(obj: Object) -> bool:
    """Whether its children tell the truth. A duplicate of a terrain alone has lost its guides."""
    borrowed = (parts.is_borrowed(obj, guide) for guide in parts.referred(obj, _KEY))
    return bool(guide_objects.of(obj) or (parts.record(obj, _KEY) and not any(borrowed)))


def shown(mesh: Mesh, last: Sequence[Guide]) -> Sequence[Guide]:
    """What the objects say; or `last`, if they say just that or there are none to ask."""
    holders = [obj for obj in parts.users(mesh) if _holds_guides(obj)]
    found: list[Guide] = []
    for obj in holders:
        visible = filter(guide_objects.is_shown, guide_objects.of(obj))
        own = [guide for child in visible for guide in guide_objects.read(child)]
        found += [guide for guide in own if guide not in found]  # a linked duplicate repeats them
    same = len(found) == len(last) and all(map(_is_same, found, last))
    return last if same or not holders else tuple(found)


def _is_same(one: Guide, other: Guide) -> bool:
    if (one.kind, len(one.points)) != (other.kind, len(other.points)):
        return False
    if not math.isclose(one.bank, other.bank, rel_tol=_ROUNDING):
        return False
    first, second = (np.append(guide.points, guide.radius) for guide in (one, other))
    return bool(np.abs(first - second).max() <= _ROUNDING * np.abs(first).max())


def check(mesh: Mesh, terrain: Terrain) -> None:
    """Refuse a guide that the terrain can't follow, by the name of its object."""
    if stored.properties(mesh).guides_set_aside:
        return
    for child in filter(guide_objects.is_shown, objects(mesh)):
        for guide in guide_objects.read(child):
            check_one(guide, terrain, child.name)


def check_one(guide: Guide, terrain: Terrain, name: str) -> None:
    """The core knows a guide only by its number, which starts its message."""
    try:
        check_guides([guide], terrain.extent, terrain.height)
    except ValueNoiseError as error:
        raise ValueNoiseError(f"{name}, {str(error).partition(', ')[2]}") from None


def are_as_built(mesh: Mesh) -> bool:
    """Whether the objects say what the last build followed."""
    try:
        built: Sequence[Guide] = stored.built(mesh).guides
        return shown(mesh, built) == built
    except ValueNoiseError:
        return False


def claim(mesh: Mesh, guides: Sequence[Guide]) -> None:
    """Refer to the guides' objects, so that they come along. Make them if there are none."""
    users = parts.users(mesh)
    holders = [obj for obj in users if _holds_guides(obj)]
    for obj in filter(is_editable, users):
        if not holders:
            holders.append(obj)
            for guide in guides:
                guide_objects.add(obj, guide)
        if obj in holders:
            _refer(obj)
        elif parts.record(obj, _KEY):
            parts.release(obj, _KEY)


def _refer(obj: Object) -> None:
    own = guide_objects.of(obj)
    if new := set(own) - set(parts.referred(obj, _KEY)):
        # The user may have taken one from another terrain, which must not pass for a duplicate.
        for other in filter(is_editable, bpy.data.objects):
            if new.intersection(former := parts.referred(other, _KEY)):
                parts.refer(other, _KEY, [guide for guide in former if guide not in new])
    parts.refer(obj, _KEY, own)


def resize(mesh: Mesh, factor: float) -> None:
    """Scale the guides along with their terrain. Giving up that change scales them back."""
    for child in filter(is_editable, objects(mesh)):
        guide_objects.resize(child, factor)
    stored.properties(mesh).guides_resized *= factor


def resume(mesh: Mesh) -> None:
    """Let the next build follow the guides, if they were set aside."""
    if stored.properties(mesh).guides_set_aside:
        stored.properties(mesh).guides_set_aside = False
        parts.say(mesh, _KEY, "")


class _Children(stored.Store):
    def read(self, data: ID, last: Sequence[Guide]) -> Sequence[Guide]:
        assert isinstance(data, Mesh)
        return last if stored.properties(data).guides_set_aside else shown(data, last)

    def write(self, data: ID, value: Sequence[Guide]) -> None:
        assert isinstance(data, Mesh)
        stored.properties(data).guides_resized = 1
        claim(data, value)

    def revert(self, data: ID, last: Sequence[Guide]) -> None:
        """The guides are the user's work, so they stay as they are, and are set aside."""
        assert isinstance(data, Mesh)
        if (factor := stored.properties(data).guides_resized) != 1:
            resize(data, 1 / factor)
        moved = stored.properties(data).guides_set_aside = not are_as_built(data)
        notice = "The land doesn't follow the last change to its guides"
        parts.say(data, _KEY, notice if moved else "", offer=parts.REBUILD)


stored.STORES[_KEY] = _Children()
