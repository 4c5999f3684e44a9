"""Erode, against Add Terrain with the same preset."""

import time
from collections.abc import Callable

import bpy
import numpy as np

from .terrain import enable, in_empty_file
from .timing import Bench, Work


def _sculpt(seed: int) -> None:
    """Raise a lump on the active mesh. Like a real brush, it moves vertices sideways too."""
    mesh = bpy.context.object.data
    places = np.empty((len(mesh.vertices), 3), np.float32)
    mesh.attributes["position"].data.foreach_get("vector", places.ravel())
    lump = np.exp(-((places[:, 0] - 1 / seed) ** 2 + places[:, 1] ** 2) / 4)
    places += lump[:, None] * (0.3, 0.3, 2)
    mesh.attributes["position"].data.foreach_set("vector", places.ravel())
    mesh.update()


def _erode(add: Callable[[], object], preset: str, side: int) -> Work:
    def timed(seed: int) -> float:
        bpy.ops.wm.read_homefile(use_empty=True)
        add()
        _sculpt(seed)
        bpy.context.view_layer.update()
        start = time.perf_counter()
        bpy.ops.valuenoise.erode(preset=preset, seed=seed, resolution=side)
        bpy.context.view_layer.update()
        return time.perf_counter() - start

    return timed


def _add_terrain(preset: str, side: int) -> Work:
    add = bpy.ops.valuenoise.add_terrain
    return in_empty_file(lambda seed: add(preset=preset, seed=seed, resolution=side))


def run(bench: Bench) -> None:
    """Print the rows."""
    enable()
    side = bench.size(513)

    def grid(cells: int) -> Callable[[], object]:
        counts = {"x_subdivisions": cells, "y_subdivisions": cells}
        return lambda: bpy.ops.mesh.primitive_grid_add(size=10, **counts)

    for name, add, preset in (
        (f"a {side // 4 + 1}² sculpt", grid(side // 4), "ALPINE"),
        (f"a {side}² sculpt", grid(side - 1), "ALPINE"),
        (f"a {side}² sculpt", grid(side - 1), "LAKELAND"),
    ):
        erode, fresh = bench.medians(_erode(add, preset, side), _add_terrain(preset, side), runs=5)
        bench.share(f"Erode {name}, {preset.lower()} at {side}", erode, "Add Terrain", fresh)
