"""One place in every weather and every season, and the weathers' thumbnails."""

from functools import cache

import bpy
from PIL import Image, ImageOps

from valuenoise_addon.core.scenery.weather import WEATHERS
from valuenoise_addon.core.settings import title

from . import studio
from .sheets import save_sheet

SEED, SIZE, SAMPLES = 2, (342, 192), 6
SEASONS = ("spring", "autumn", "winter")
"""Summer is the season of all the weathers."""


@cache
def _pictures() -> dict[str, Image.Image]:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=SEED)
    bpy.ops.valuenoise.add_scenery()
    bpy.context.scene.render.use_persistent_data = True
    pictures = {}
    for name in WEATHERS:
        bpy.ops.valuenoise.set_weather(preset=name.upper())
        pictures[name] = studio.render(SIZE, SAMPLES)
    bpy.ops.valuenoise.set_weather(preset="FAIR")
    for season in SEASONS:
        bpy.context.object.data.valuenoise.surface.season = season.upper()
        pictures[season] = studio.render(SIZE, SAMPLES)
    return pictures


def thumbnails(size: tuple[int, int]) -> dict[str, Image.Image]:
    """Each weather by its name."""
    return {name: ImageOps.fit(_pictures()[name], size) for name in WEATHERS}


def make() -> None:
    """Render the sheet."""
    save_sheet("weather", {title(name): cell.copy() for name, cell in _pictures().items()}, 4)
