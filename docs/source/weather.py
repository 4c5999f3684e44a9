"""One place in every season and every weather, and the weathers' thumbnails."""

import bpy
from PIL import Image

from valuenoise_addon.core.scenery.weather import WEATHERS
from valuenoise_addon.core.settings import title

from . import studio
from .sheets import save_sheet

SEED, SIZE, SAMPLES = 2, (400, 225), 8
SEASONS = ("spring", "autumn", "winter")
"""Summer is the season of all the weathers."""


def _dress(view: str) -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=SEED)
    bpy.ops.valuenoise.add_scenery(view=view.upper())
    bpy.context.scene.render.use_persistent_data = True


def _weathers(size: tuple[int, int]) -> dict[str, Image.Image]:
    pictures = {}
    for name in WEATHERS:
        bpy.ops.valuenoise.set_weather(preset=name.upper())
        pictures[name] = studio.render(size, SAMPLES)
    return pictures


def thumbnails(size: tuple[int, int]) -> dict[str, Image.Image]:
    """Each weather by its name."""
    _dress("vista")
    return _weathers(size)


def make() -> None:
    """Render a sheet from the vista, and one from the ground."""
    for view in ("vista", "ground"):
        _dress(view)
        pictures = {title(name): picture for name, picture in _weathers(SIZE).items()}
        bpy.ops.valuenoise.set_weather(preset="FAIR")
        for season in SEASONS:
            bpy.context.object.data.valuenoise.surface.season = season.upper()
            pictures[title(season)] = studio.render(SIZE, SAMPLES)
        save_sheet(f"weather_{view}", pictures, 4)
