"""Everything that a release froze, as small arrays by name.

Each `fixtures/format*/frozen.npz` holds what these gave at that format. None is ever made again.
"""

import tempfile
from functools import partial

import numpy as np
from PIL import Image

from valuenoise_addon.core import Guide, Heightmap, Material, Noise, Picture, Terrain

PLAIN = ("dunes", "sea", "fractal", "turbulence", "marble", "wood")
ERODED = ("alpine", "hills", "canyon", "island", "volcano")
MATERIALS = ("marble", "black_marble", "wood", "walnut", "stone", "lava", "water")
PATTERNS = ("white", "value", "fractal", "turbulence", "ridged", "marble", "wood")


def heights(preset, **changes):
    """33² of the heights, as shares of Height."""
    terrain = Terrain.preset(preset, **changes)
    step = (terrain.resolution - 1) // 32
    return terrain.build().heights[::step, ::step] / np.float32(terrain.height)


def maps(preset, **changes):
    """Every channel of every released map, from 0 to 1."""
    with tempfile.TemporaryDirectory() as folder:
        paths = sorted(Material.preset(preset, seed=3, resolution=128, **changes).save(folder))
        released = (path for path in paths if path.stem != "ambient_occlusion")
        images = [np.asarray(Image.open(path))[::8, ::8] for path in released]
    return np.dstack([image / np.iinfo(image.dtype).max for image in images]).astype("f")


def pixels(pattern, **changes):
    return Picture(Noise(pattern, 5), 64, 48).replace(**changes).build()[::4, ::4]


def values(pattern, **changes):
    points = np.outer(np.arange(-32, 32), (0.173, 0.311, -0.057, 0.029))
    noise = Noise(pattern, 9, **changes)
    return np.stack([noise.sample(points[:, :axes]) for axes in (1, 2, 3, 4)])


LANDS = {
    **{f"land {name}": partial(heights, name) for name in (*ERODED, *PLAIN)},
    **{
        f"land {name} seamless": partial(heights, name, seed=7, resolution=129, seamless=True)
        for name in (*ERODED, *PLAIN)
    },
    "land alpine at 1025": partial(heights, "alpine", seed=3, resolution=1025),
    "land alpine at 97": partial(heights, "alpine", seed=4, resolution=97, sea_level=0.2),
    "land crater": partial(heights, "hills", resolution=257, falloff="crater", profile=0.4),
    "land coast": partial(heights, "marble", resolution=257, falloff="coast", amount=0.7),
}
MAPS = {f"maps {name}": partial(maps, name) for name in (*MATERIALS, "fractal", "turbulence")}
VALUES = {
    **{f"noise {name}": partial(values, name) for name in PATTERNS},
    **{f"image {name}": partial(pixels, name) for name in PATTERNS},
    **{
        f"image {name} colored": partial(pixels, name, seamless=True, normalize=True, colored=True)
        for name in PATTERNS
    },
}


def survey():
    line = np.linspace(0, 1, 65)
    return Heightmap(400 * Noise(seed=2).grid(line, line), spacing=(30, 30))


def surveyed(**changes):
    terrain = Terrain.from_heightmap(survey(), resolution=129, **changes)
    return terrain.build().heights[::4, ::4] / np.float32(terrain.height)


REAL = ("lakeland", "fjord", "mesa", "highlands")
GUIDES = (
    Guide("mountain", [(-300, 200, 320)], radius=300),
    Guide("lake", [(350, 300, 60)], radius=120),
    Guide("valley", [(0, -100, 50), (100, -750, 5)], radius=100),
    Guide("flat", [(-500, -400, 70), (-200, -450, 80)], radius=30),
)
LANDS |= {
    **{f"land {name}": partial(heights, name) for name in REAL},
    "land lakeland at 1025": partial(heights, "lakeland", seed=1, resolution=1025),
    "land guided": partial(heights, "hills", size=1500, height=260, resolution=257, guides=GUIDES),
    "land surveyed": partial(surveyed, gullies=1),
    "land surveyed and eroded": partial(surveyed, preset="alpine"),
}
MAPS |= {f"maps {name} fast": partial(maps, name, fast=True) for name in MATERIALS}
VALUES |= {f"noise {name} fast": partial(values, name, fast=True) for name in PATTERNS}
