"""How time and memory grow with the number of samples."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from valuenoise_addon.core import Noise, Picture, Terrain, export_terrain

from .timing import Bench, peak_memory

_COMMAND = "import sys; from valuenoise_addon.cli import main; assert main(sys.argv[1:]) == 0"


def _share_of_output(make: Callable[[], np.ndarray]) -> float:
    tracemalloc.start()
    size = make().nbytes
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / size


def terrain_peak(flags: str, output: Path) -> str:
    """The most memory that a whole `valuenoise terrain` process holds."""
    return peak_memory(_COMMAND, "terrain", *flags.split(), "-o", output)


def run(bench: Bench) -> None:
    """Print the rows."""
    line = np.linspace(0, 1, bench.size(4096))
    points, noise = np.stack(np.meshgrid(line, line), axis=-1), Noise(layers=8)
    for make in (partial(noise.grid, line, line), partial(noise.sample, points)):
        share = _share_of_output(make)
        bench.row(f"{make.func.__name__}, {len(line)}²", f"{share:.2f} x its output, in memory")

    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "a.png")
        plain = partial(Terrain.preset, "fractal")
        works: dict[str, tuple[int, Callable[[int, int], object]]] = {
            "image": (1024, lambda n, seed: Picture(Noise(seed=seed, layers=8), n, n).build()),
            "plain terrain": (1025, lambda n, seed: plain(seed=seed, resolution=n).build()),
            "file": (1025, lambda n, seed: export_terrain(plain(seed=seed, resolution=n), file)),
            "erosion": (513, lambda n, seed: Terrain.preset(seed=seed, resolution=n).build()),
        }
        for name, (full, work) in works.items():
            sides = [bench.size(full), round(bench.size(full) * 10**0.5)]
            small, large = bench.medians(*(partial(work, side) for side in sides), runs=5)
            bench.share(f"{name} at {sides[1]}²", large, f"the same at {sides[0]}²", small)

        for flags in (
            f"--resolution {bench.size(2049)}",
            f"--resolution {bench.size(2049)} --tiles {'2x2' if bench.quick else '8x8'}",
            f"--resolution {bench.size(8193)} --maps normal",
        ):
            bench.row(f"alpine {flags}", terrain_peak(flags, file.with_suffix(".r16")))
