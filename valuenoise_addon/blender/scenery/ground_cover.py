"""Ground cover as a part of a terrain: a mesh with a vertex for each thing, and their modifier."""

import functools
from dataclasses import replace
from typing import cast

import bpy
import numpy as np
from bpy.types import NodesModifier, Object

from ...core.arrays import Field
from ...core.ground.floras import FLORAS, Flora
from ...core.ground.plots import placing_style
from ...core.ground.scatter import Cover, strew
from ...core.scenery.settings import MOST_COVER
from ...core.steps import Steps, part
from ...core.terrain import Terrain
from ...core.terrain.cover.biomes import biome_of
from ...core.terrain.metres import metres_per_unit
from ...core.terrain.stages import habitat_of
from .. import parts
from ..ground import stock
from ..ground.instancing import KEY, cover_group, looks_of, write_points
from ..guards import mesh_of, present
from ..nodes import inputs
from ..nodes.groups import group_key
from ..terrain import focus, following
from ..terrain.close_up import CLOSE_UP
from ..terrain.following import declare
from ..terrain.part import Part, Site, Write
from . import ground
from .forest import keep_clear_of, planting_of

VIEWPORT_POWER = 1.3
"""With a tenth of the trees the viewport shows a twentieth of the cover, which has more faces."""

_REACH, _NOTICEABLE = "valuenoise_reach", 0.7
"""The property with the share of its reach that a move leaves, and when the panel tells of it."""


class CoverPart(Part[Object]):
    """While a slider is dragged it is empty, as the forest is. Its settings are the forest's."""

    key, label = "cover", "ground cover"
    on_request = previews = True
    order = 92

    def reads(self, site: Site) -> list[str]:
        return [] if site.previewing else ground.reads(site)

    def inputs(self, site: Site) -> object:
        if site.previewing:
            return "empty"
        terrain = site.terrain
        layers = replace(placing_style(terrain), colors={})
        where = habitat_of(terrain), focus.of(site.obj), ground.inputs(site)
        return _flora(terrain), layers, _reach(site), where

    def plan(self, site: Site) -> Steps[Write[Object]]:
        cover, share, terrain = None, 1.0, site.terrain
        if not site.previewing:
            where = ground.ground_of(site), focus.of(site.obj)
            steps = strew(terrain, _flora(terrain), *where, _reach(site))
            cover, share = yield from part(steps, 0, 0.6)
        used = np.unique(cover.design).tolist() if cover else []
        yield from part(stock.prepare(used), 0.6, 1)
        return functools.partial(_write, site, cover, share, used)

    def adjust(self, site: Site, data: Object) -> None:
        if (modifier := modifier_of(data)) and not site.previewing:
            wanted, held = _values(site), inputs.values(modifier)
            changed = {n: v for n, v in wanted.items() if n in held and not _same(v, held[n])}
            inputs.set_values(modifier, changed)

    def remark(self, site: Site, data: Object) -> str:
        if not modifier_of(data):
            return f"{data.name} has lost the modifier that strews it"
        if (share := data.get(_REACH, 1)) < _NOTICEABLE:
            return (
                f"The cameras cover so much land that ground cover reaches {share:.0%} as far as "
                "for a still. Render the frames in shorter ranges"
            )
        return ""

    def is_renewable(self, data: Object) -> bool:
        return not modifier_of(data)

    def remove(self, obj: Object) -> None:
        """Its stock goes too."""
        if (data := self.of(obj)) and parts.is_disposable(obj, self.key):
            stock.remove(data)
        parts.remove(obj, self.key)


COVER = declare(CoverPart())


def modifier_of(cover: Object | None) -> NodesModifier | None:
    """The modifier that sets out the cover, unless the user has removed it."""
    modifiers = (m for m in (cover.modifiers if cover else ()) if isinstance(m, NodesModifier))
    return next((m for m in modifiers if group_key(m.node_group) == KEY), None)


def request(terrain: Object) -> None:
    """Have the next `follow` strew a terrain's cover, if it has never had any."""
    if not parts.record(terrain, COVER.key):
        following.commit(COVER, Site.of(terrain), lambda _: parts.attach(_new_object(), terrain))
        parts.keep(terrain, COVER.key, present(COVER.of(terrain)), "nothing yet")


def _flora(terrain: Terrain) -> Flora:
    return FLORAS[biome_of(terrain.forest, terrain.surface).flora]


def _reach(site: Site) -> float:
    """The ground can't be read from an earlier release's close-up, so cover waits for Update."""
    waiting = any(kind.key == CLOSE_UP.key for kind in following.earlier(site.obj))
    planting = planting_of(site.obj)
    return 0 if waiting else min(planting.ground_cover * planting.quality, MOST_COVER)


def _values(site: Site) -> dict[str, Field]:
    """The modifier's inputs, which change with no new scatter."""
    return looks_of(site.terrain) | {
        "Viewport Share": planting_of(site.obj).viewport_share ** VIEWPORT_POWER,
        "Keep Clear": keep_clear_of(site.obj),
        "Metre": 1 / metres_per_unit(site.terrain.size),
        "Lichen": _flora(site.terrain).lichen,
    }


def _same(new: Field, old: Field) -> bool:
    """Setting an input makes Blender evaluate the modifier again, even if it is the same."""
    if isinstance(new, float | int | tuple):
        return bool(np.allclose(new, old, rtol=1e-5, atol=1e-7))
    return bool(new == old)


def _write(
    site: Site, cover: Cover | None, share: float, used: list[int], data: Object | None
) -> Object:
    obj = data or parts.attach(_new_object(), site.obj)
    mesh_of(obj).clear_geometry()
    obj[_REACH] = float(share)
    if cover:
        collection, places = stock.restock(obj, used)
        inputs.set_values(modifier_of(obj), {"Stock": collection})
        write_points(mesh_of(obj), cover, places)
    COVER.adjust(site, obj)
    return obj


def _new_object() -> Object:
    obj = bpy.data.objects.new("Ground Cover", bpy.data.meshes.new("Ground Cover"))
    cast(NodesModifier, obj.modifiers.new("Ground Cover", "NODES")).node_group = cover_group()
    return obj
