"""The galleries of terrain presets and masks."""

import numpy as np
from PIL import Image

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.terrain.presets import PRESETS as TERRAINS

from . import studio
from .sheets import save_sheet

SIZE = (480, 300)


def make() -> None:
    """Render them all."""
    lands = {
        name: studio.terrain(Terrain.preset(name, seed=1), SIZE, samples=6) for name in TERRAINS
    }
    save_sheet("terrains", lands, 3)
    masks = Terrain.preset(seed=4, resolution=321).build().masks
    greys = {name: Image.fromarray(np.uint8(255 * mask[::-1])) for name, mask in masks.items()}
    save_sheet("masks", {name: grey.convert("RGB") for name, grey in greys.items()}, 3)
