"""The command that writes sample pictures."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from ...core import Material, Noise, Picture, Terrain
from ...core.colors import srgb
from ...core.files.atomic import AtomicFiles
from ...core.files.png import png_bytes
from ...core.materials import maps
from ...core.steps import Steps, finish
from ..shared import with_progress
from .sunlit import exposed, sunlit
from .vista import view_score, vista

WIDTH = 1280
LANDS = {"lakeland": 1, "fjord": 6, "mesa": 1, "highlands": 3}
"""The seed of each preset that is shown. The first is shown as a map too."""
GREEN_AND_GOLD = ["#04201a", "#14503c", "#3f7a55", "#c9a55a", "#f6dfa0"]
SWATCHES = {
    "marble": ("black_marble", "base_color", {"colors": GREEN_AND_GOLD}),
    "wood": ("wood", "base_color", {}),
    "turbulence": ("lava", "emission", {}),
}
"""The material that shows each pattern, the map to take from it, and any changes."""
CLOUDS = [(0.15, "#1f57b8"), (0.5, "#5d9be0"), (0.68, "#dfe9f5"), (0.9, "#ffffff")]
NAMES = (*LANDS, "terrain", *SWATCHES, "fractal")


def demo(options: Namespace) -> None:
    """Write pictures of four landscapes, a map, and the four patterns"""
    folder = options.output or Path("demo")
    with_progress(_write(folder))
    print(f"Wrote {', '.join(NAMES)} to {folder.resolve()}")


def _write(folder: Path) -> Steps[None]:
    with AtomicFiles() as files:
        streams = {name: files.open(folder / f"{name}.png") for name in NAMES}
        for done, (name, png) in enumerate(_pictures(), 1):
            streams[name].write(png)
            yield done / len(NAMES)


def _pictures() -> Iterator[tuple[str, bytes]]:
    for index, (name, seed) in enumerate(LANDS.items()):
        land = sunlit(Terrain.preset(name, seed=seed, resolution=WIDTH + 1), view_score)
        yield name, png_bytes(srgb(vista(land, WIDTH, WIDTH * 9 // 16, seed)))
        if not index:
            yield "terrain", png_bytes(srgb(exposed(land.colors[::-1])))
    side = WIDTH * 4 // 5
    for name, (preset, shown, changes) in SWATCHES.items():
        material = Material.preset(preset, form="images", resolution=side, **changes)
        yield name, finish(maps.as_pngs(material))[shown]
    noise = Noise(frequency=5, layers=8, lacunarity=2.13, gain=0.58, stretch=(1, 1.5))
    clouds = Picture(noise, side, side, normalize=True, colored=True, ramp=CLOUDS)
    yield "fractal", png_bytes(srgb(clouds.build()))
