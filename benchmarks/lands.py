"""What each of the other lands costs, beside lakeland."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import bpy

import valuenoise_addon
from valuenoise_addon.core.terrain.presets import PRESETS

from .timing import Bench

LANDS = list(PRESETS)[list(PRESETS).index("highlands") + 1 :]
STEPS = ("Add Terrain", "Add Scenery", "a render")
SEEDS = (1, 2)
PERCENTAGE, SAMPLES = 20, 8
"""Of a 1080p Cycles render from the vista."""


def _processor_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _costs(bench: Bench, preset: str, seed: int, steps: int = len(STEPS)) -> list[float]:
    """The seconds of the first `steps`, in an empty file."""
    bpy.ops.wm.read_homefile(use_empty=True)
    scene, ops = bpy.context.scene, bpy.ops.valuenoise
    scene.render.engine, scene.cycles.samples = "CYCLES", SAMPLES
    scene.render.resolution_percentage = PERCENTAGE
    add = partial(ops.add_terrain, preset=preset.upper(), seed=seed, resolution=bench.size(513))
    works = add, ops.add_scenery, bpy.ops.render.render
    return [_processor_seconds(work) for work in works[:steps]]


def run(bench: Bench) -> None:
    """Print the rows. A quick run only adds the terrains."""
    if not hasattr(bpy.types.Mesh, "valuenoise"):
        valuenoise_addon.register()
    seeds, steps = (SEEDS[:1], 1) if bench.quick else (SEEDS, len(STEPS))
    _costs(bench, "lakeland", 0, min(steps, 2))  # the first land also makes the swatches
    means = {}
    for preset in ("lakeland", *LANDS):
        turns = [_costs(bench, preset, seed, steps) for seed in seeds]
        means[preset] = [statistics.mean(times) for times in zip(*turns, strict=True)]
    for preset in LANDS:
        for step, ours, theirs in zip(STEPS, means[preset], means["lakeland"], strict=False):
            bench.share(f"{preset}: {step}", ours, "lakeland", theirs)
