"""The presets' thumbnails, which ship in the zip."""

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.materials.presets import GROUPS
from valuenoise_addon.core.terrain.presets import PRESETS as TERRAINS

from . import ROOT, studio, weather
from .sheets import save_sheet

FOLDER = ROOT / "valuenoise_addon" / "ui" / "thumbnails"
SIZE = (192, 192)


def make() -> None:
    """Render them all."""
    for name in TERRAINS:
        studio.terrain(Terrain.preset(name), SIZE).save(FOLDER / f"terrain_{name}.jpg", quality=88)
    for name, picture in weather.thumbnails(SIZE).items():
        picture.save(FOLDER / f"weather_{name}.jpg", quality=88)
    materials()


def materials() -> None:
    """Render the materials' thumbnails, which are also their gallery in the manual."""
    samples = {name: studio.material(name, SIZE, 8) for group in GROUPS.values() for name in group}
    for name, picture in samples.items():
        picture.save(FOLDER / f"material_{name}.jpg", quality=82)
    save_sheet("materials", samples, 8)
