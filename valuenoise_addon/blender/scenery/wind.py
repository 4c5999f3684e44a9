"""The wind as a part of a terrain: it brings the sky's wind and the time to the plants.

Blender evaluates an object again on every frame if anything that it reads depends on the time,
even through a modifier that is switched off. So the plants only read the vane, an Empty that has no
animation. Its values are written by the drivers of a second Empty, the clock, which is disabled in
viewports. Nothing may refer to the clock, or the viewport would evaluate it after all.
"""

import bpy
from bpy.types import NodesModifier, Object, World

from .. import parts
from ..drivers import FRAME, TICK, copy_from_scene
from ..guards import is_editable, present
from ..nodes import inputs
from ..nodes.groups import group_key
from ..nodes.sway import VANE, VANE_READS
from ..terrain.following import declare
from ..terrain.part import Part, Site
from .forest import FOREST, modifier_of
from .ground_cover import COVER
from .instancing import KEY
from .world import SKY, has_weather

_CLOCK, _VANE, _WORLD = "valuenoise_clock", "valuenoise_vane", "valuenoise_world"
"""The clock's mark, and its properties that point to what it drives."""


class WindPart(Part[Object]):
    """Its data is the vane. The plants and the sky of an older file have none until Update."""

    key = label = "wind"
    keeps_edits = True
    order = 95

    def inputs(self, site: Site) -> object:
        forest = modifier_of(FOREST.of(site.obj))
        sways = bool(forest and group_key(forest.node_group) == KEY)
        return sways or has_weather(SKY.of(site.obj)) or None

    def write(self, site: Site, data: Object | None) -> Object:
        vane = data or parts.off_scene(bpy.data.objects.new(VANE, None))
        self.adjust(site, vane)
        for scene in site.obj.users_scene:
            for obj in scene.objects:  # trees that were added by hand
                expose(obj, vane)
        return vane

    def adjust(self, site: Site, data: Object) -> None:
        clock = clock_of(site.obj) or parts.attach(_new_clock(), site.obj)
        if clock.get(_VANE) != data and is_editable(clock):
            clock[_VANE] = data
            for curve in present(clock.animation_data).drivers:
                curve.data_path = curve.data_path  # Blender only then looks again at what it drives
        skies = (scene.world for scene in bpy.data.scenes if scene.objects.get(site.obj.name))
        usable = (w for w in (*skies, SKY.of(site.obj)) if w and has_weather(w) and is_editable(w))
        if clock.get(_WORLD) != (world := next(usable, None)) and is_editable(clock):
            _tick(clock, world)
        for plants in filter(None, (FOREST.of(site.obj), COVER.of(site.obj))):
            expose(plants, data, replace=True)

    def remove(self, obj: Object) -> None:
        """The clock goes too."""
        if (clock := clock_of(obj)) and is_editable(clock):
            bpy.data.batch_remove([clock])
        super().remove(obj)


WIND = declare(WindPart())


def clock_of(terrain: Object) -> Object | None:
    """The Empty whose drivers move a terrain's vane."""
    return next((child for child in terrain.children if child.get(_CLOCK)), None)


def expose(obj: Object, vane: Object, *, replace: bool = False) -> None:
    """Give a vane to those of an object's modifiers that sway and have none, or else another."""
    for modifier in obj.modifiers if is_editable(obj) else ():
        if isinstance(modifier, NodesModifier) and group_key(modifier.node_group):
            held = inputs.values(modifier).get(VANE, vane)
            if held != vane and (replace or not held):
                inputs.set_values(modifier, {VANE: vane})


def _tick(clock: Object, world: World | None) -> None:
    """Have the clock change a World on each frame of a render, so that all shaders get the time."""
    drivers, path = present(clock.animation_data).drivers, f'["{_WORLD}"]["{TICK}"]'
    if curve := drivers.find(path):
        drivers.remove(curve)
    clock[_WORLD] = world
    if world:
        world[TICK] = 0.0
        copy_from_scene(drivers.new(path), *FRAME)


def _new_clock() -> Object:
    clock = bpy.data.objects.new("Wind", None)
    clock[_CLOCK] = clock.hide_viewport = clock.hide_select = True
    drivers = present(clock.animation_data_create()).drivers
    for (channel, index), paths in VANE_READS.items():
        copy_from_scene(drivers.new(f'["{_VANE}"].{channel}', index=index), *paths)
    return clock
