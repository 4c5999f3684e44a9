"""What lakes and rivers add to Add Terrain."""

import bpy

from valuenoise_addon import api, core
from valuenoise_addon.core.terrain.pipeline import forget

from .terrain import enable, in_empty_file
from .timing import Bench, Work


def _lakeland(side: int, **changes: float) -> Work:
    def add(seed: int) -> bpy.types.Object:
        forget()
        return api.add_terrain(
            core.Terrain.preset("lakeland", seed=seed, resolution=side, **changes)
        )

    return in_empty_file(add)


def run(bench: Bench) -> None:
    """Print the row."""
    enable()
    side = bench.size(513)
    wet, dry = bench.medians(_lakeland(side), _lakeland(side, lakes=0, streams=0), runs=5)
    bench.share(f"Lakeland at {side}", wet, "the same land dry", dry)
