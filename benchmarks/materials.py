"""Materials: the time to make them, and to render them beside the hash and Blender's own noise."""

import os
import tempfile
import time
from functools import partial
from unittest.mock import patch

import bpy
import numpy as np

from valuenoise_addon import api
from valuenoise_addon.blender.nodes.builder import Socket
from valuenoise_addon.blender.nodes.canvas import NodeCanvas
from valuenoise_addon.core import Material
from valuenoise_addon.core.materials.canvas import Frequency
from valuenoise_addon.core.materials.looks import LOOKS
from valuenoise_addon.core.materials.presets import PRESETS

from .terrain import enable, in_empty_file
from .timing import Bench

_CLASSIC, _LATER = list(PRESETS)[:10], list(PRESETS)[10:]
"""The first ten are timed on each lattice, and the rest against marble."""

_LARGEST = ("parquet", "marble_tiles", "magma", "cumulus")
"""The later presets that are also compiled in EEVEE, which is too slow to do for all."""


def _noise_texture(
    canvas: NodeCanvas, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = ""
) -> Socket:
    """Blender's Noise Texture in the place of one of a look's noises."""
    vector = canvas._vector * np.broadcast_to(frequency, 3)
    settings = {"Scale": 1, "Detail": layers - 1, "Roughness": gain}
    value = canvas._graph.add("TexNoise", vector, named=settings)[0]
    return abs(value * 4 - 2) if pattern == "turbulence" else value


def _ball(side: int) -> None:
    """The factory scene, with a ball that nearly fills the frame."""
    bpy.ops.wm.read_homefile()
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    bpy.ops.mesh.primitive_uv_sphere_add(radius=3.4)
    bpy.context.scene.render.resolution_x = bpy.context.scene.render.resolution_y = side


def _render() -> float:
    start = time.perf_counter()
    bpy.ops.render.render()
    return time.perf_counter() - start


def _in_cycles(preset: str, side: int, fast: bool, noise: object, seed: int) -> float:
    _ball(side // (2 if LOOKS[PRESETS[preset]["look"]].volume else 1))
    with patch.object(NodeCanvas, "noise", noise):
        material = api.add_material(preset, seed=seed, scale=0.3, fast=fast)
    bpy.context.object.active_material = material
    scene = bpy.context.scene
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 4, False
    return _render()


def _to_compile(preset: str, fast: bool) -> float:
    """What EEVEE's first render of a material takes beyond its second."""
    bpy.context.object.active_material = api.add_material(preset, fast=fast)
    return _render() - _render()


def _compile_rows(bench: Bench) -> None:
    """Blender keeps what it has compiled, so each look is measured once."""
    os.environ["MESA_SHADER_CACHE_DISABLE"] = "true"
    _ball(16)
    bpy.context.scene.eevee.taa_render_samples = 1
    for preset in ("fractal", "water", "clouds"):  # EEVEE's own shaders, for each kind of material
        with patch.object(NodeCanvas, "noise", _noise_texture):
            _to_compile(preset, False)
        bpy.data.batch_remove([*bpy.data.materials, *bpy.data.node_groups])
    for look in (name for name in LOOKS if name in _CLASSIC):
        fast, hashed = _to_compile(look, True), _to_compile(look, False)
        bench.share(f"{look}, to compile in EEVEE", fast, "the hash", hashed)
        if look == "marble":
            marble = fast
    for preset in _LARGEST:
        bench.share(f"{preset}, to compile in EEVEE", _to_compile(preset, True), "marble", marble)


def _against_marble(bench: Bench) -> None:
    presets = ["marble", *(["parquet"] if bench.quick else _LATER)]
    renders = (partial(_in_cycles, p, bench.size(256), True, NodeCanvas.noise) for p in presets)
    marble, *others = bench.medians(*renders, runs=3)
    for preset, seconds in zip(presets[1:], others, strict=True):
        bench.share(f"{preset}, fast, in Cycles", seconds, "marble", marble)


def _add(preset: str, seed: int) -> None:
    api.add_material(preset, seed=seed, fast=True)


def _save(preset: str, side: int, seed: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        Material.preset(preset, seed=seed, resolution=side, fast=True).save(scratch)


def run(bench: Bench) -> None:
    """Print the rows."""
    enable()
    for preset in _CLASSIC[: 1 if bench.quick else None]:
        ways = (True, NodeCanvas.noise), (False, NodeCanvas.noise), (False, _noise_texture)
        renders = (partial(_in_cycles, preset, bench.size(256), *way) for way in ways)
        fast, hashed, built_in = bench.medians(*renders, runs=3)
        bench.share(f"{preset}, fast, in Cycles", fast, "the hash", hashed)
        bench.share("  the same", fast, "Noise Texture", built_in)
        works = {"adding it as a solid": in_empty_file(partial(_add, preset))}
        if preset != "clouds":
            works[f"its {bench.size(2048)}² image set"] = partial(_save, preset, bench.size(2048))
        for name, seconds in zip(works, bench.medians(*works.values(), runs=3), strict=True):
            bench.row(f"  {name}", f"{seconds:.2f} s")
    _against_marble(bench)
    if not bench.quick:
        _compile_rows(bench)
