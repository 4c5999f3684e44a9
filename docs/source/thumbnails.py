"""The presets' thumbnails, which ship in the zip."""

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.materials.presets import PRESETS as MATERIALS
from valuenoise_addon.core.terrain.presets import PRESETS as TERRAINS

from . import ROOT, studio, weather

FOLDER = ROOT / "valuenoise_addon" / "ui" / "thumbnails"
SIZE = (192, 192)


def make() -> None:
    """Render them all."""
    for name in TERRAINS:
        studio.terrain(Terrain.preset(name), SIZE).save(FOLDER / f"terrain_{name}.jpg", quality=88)
    for name, picture in weather.thumbnails(SIZE).items():
        picture.save(FOLDER / f"weather_{name}.jpg", quality=88)
    for name in MATERIALS:
        studio.material(name, SIZE).save(FOLDER / f"material_{name}.jpg", quality=88)
