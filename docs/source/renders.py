"""The README's render and the galleries."""

import numpy as np
from PIL import Image, ImageDraw

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.materials.presets import PRESETS as MATERIALS
from valuenoise_addon.core.terrain.presets import PRESETS as TERRAINS

from . import PICTURES, studio

SIZE = (480, 300)


def _sheet(name: str, pictures: dict[str, Image.Image], columns: int) -> None:
    width, height = next(iter(pictures.values())).size
    sheet = Image.new("RGB", (columns * width, -(-len(pictures) // columns) * height), "white")
    for index, (label, picture) in enumerate(pictures.items()):
        style = {"font_size": 17, "stroke_width": 1, "stroke_fill": "#333"}
        ImageDraw.Draw(picture).text((10, 8), label, "white", **style)
        sheet.paste(picture, (index % columns * width, index // columns * height))
    sheet.save(PICTURES / f"{name}.jpg", quality=88)


def make() -> None:
    """Render them all."""
    hero = studio.terrain(Terrain.preset(seed=12, resolution=2049), (1440, 680), True, samples=8)
    hero.save(PICTURES / "alpine.jpg", quality=90)
    lands = {
        name: studio.terrain(Terrain.preset(name, seed=1), SIZE, samples=6) for name in TERRAINS
    }
    lands["canyon, close up"] = studio.terrain(Terrain.preset("canyon", seed=2), SIZE, True, 6)
    _sheet("terrains", lands, 3)
    looks = {name: studio.material(name, SIZE, samples=10) for name in MATERIALS}
    for name in ("marble", "wood"):
        looks[f"{name}, as images"] = studio.material(name, SIZE, form="images", resolution=2048)
    _sheet("materials", looks, 3)
    masks = Terrain.preset(seed=4, resolution=321).build().masks
    greys = {name: Image.fromarray(np.uint8(255 * mask[::-1])) for name, mask in masks.items()}
    _sheet("masks", {name: grey.convert("RGB") for name, grey in greys.items()}, 3)
