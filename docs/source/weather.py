"""Two viewpoints in every weather and every season, in both engines, and weathers' thumbnails."""

from collections.abc import Iterator
from functools import cache

import bpy
from PIL import Image, ImageOps

from valuenoise_addon.blender.nodes import inputs
from valuenoise_addon.core.scenery.weather import WEATHERS
from valuenoise_addon.core.settings import title

from . import PICTURES, studio
from .sheets import sheet

VIEWS = {"VISTA": 1, "GROUND": 3}
"""Each with the seed of its land."""
SEASONS = ("spring", "autumn", "winter")
"""Summer is the season of all the weathers."""
SIZE, SAMPLES = (320, 180), 5
EEVEE_SIZE = (240, 135)
"""Its cells have one sample at twice this size, since software OpenGL is slow at each sample."""


def _lighten() -> None:
    """Leave few enough triangles for software OpenGL, which redraws them for each shadow map."""
    scene, objects = bpy.context.scene, bpy.data.objects
    thinned = {"Quality": 0.25, "Full Detail": 600, "Past the Edge": 0, "Ground Cover": 0.6}
    inputs.set_values(objects["Forest"].modifiers[0], thinned)
    bpy.context.object.valuenoise_close_up.vertices = 100_000
    bpy.context.view_layer.update()
    objects["Surroundings"].visible_shadow = False
    scene.world.probe_resolution, scene.world.sun_shadow_maximum_resolution = "256", 0.1
    scene.eevee.shadow_resolution_scale = 0.5


def _render(cycles: bool) -> Image.Image:
    if cycles:
        return studio.render(SIZE, SAMPLES)
    width, height = EEVEE_SIZE
    return studio.render((2 * width, 2 * height), 1, bpy.context.scene.render.engine).reduce(2)


def cells(view: str, cycles: bool) -> Iterator[tuple[str, Image.Image]]:
    """One viewpoint's pictures, each with its name."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=VIEWS[view])
    bpy.ops.valuenoise.add_scenery(view=view)
    bpy.context.scene.render.use_persistent_data = True
    if not cycles:
        _lighten()
    for name in WEATHERS:
        bpy.ops.valuenoise.set_weather(preset=name.upper())
        yield name, _render(cycles)
    bpy.ops.valuenoise.set_weather(preset="FAIR")
    for season in SEASONS:
        bpy.context.object.data.valuenoise.surface.season = season.upper()
        yield season, _render(cycles)


@cache
def _pictures(view: str, cycles: bool) -> dict[str, Image.Image]:
    return dict(cells(view, cycles))


def thumbnails(size: tuple[int, int]) -> dict[str, Image.Image]:
    """Each weather by its name."""
    return {name: ImageOps.fit(_pictures("VISTA", True)[name], size) for name in WEATHERS}


def _save(name: str, cycles: bool) -> None:
    """One viewpoint's sheet above the other's."""
    labelled = (
        {title(key): cell.copy() for key, cell in _pictures(view, cycles).items()} for view in VIEWS
    )
    upper, lower = (sheet(pictures, 4) for pictures in labelled)
    whole = upper.crop((0, 0, upper.width, upper.height + lower.height))
    whole.paste(lower, (0, upper.height))
    whole.save(PICTURES / f"{name}.jpg", quality=85)


def make() -> None:
    """Render the sheets."""
    _save("weather", cycles=True)
    _save("weather-eevee", cycles=False)
