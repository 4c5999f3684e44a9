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
from valuenoise_addon.blender.nodes.looks import structure
from valuenoise_addon.core import Material
from valuenoise_addon.core.materials.canvas import Frequency
from valuenoise_addon.core.materials.looks import LOOKS
from valuenoise_addon.core.materials.presets import PRESETS

from .terrain import enable, in_empty_file
from .timing import Bench

_CLASSIC, _LATER = list(PRESETS)[:10], list(PRESETS)[10:]
"""The first ten are timed on each lattice, and the rest against marble."""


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
    start = time.process_time()
    bpy.ops.render.render()
    return time.process_time() - start


def _in_cycles(preset: str, side: int, fast: bool, noise: object, seed: int) -> float:
    _ball(side // (2 if LOOKS[PRESETS[preset]["look"]].volume else 1))
    with patch.object(NodeCanvas, "noise", noise):
        material = api.add_material(preset, seed=seed, scale=0.3, fast=fast)
    return _render_in_cycles(material)


def _render_in_cycles(material: bpy.types.Material) -> float:
    scene, bpy.context.object.active_material = bpy.context.scene, material
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 4, False
    return _render()


def _to_compile(preset: str, fast: bool) -> float:
    """What EEVEE's first render of a material takes beyond its second."""
    bpy.context.object.active_material = api.add_material(preset, fast=fast)
    return _render() - _render()


def _start_eevee() -> None:
    """Compile EEVEE's own shaders, in a scene that takes as little as it can to render."""
    os.environ["MESA_SHADER_CACHE_DISABLE"] = "true"
    _ball(8)
    scene = bpy.context.scene
    scene.eevee.taa_render_samples, scene.eevee.shadow_pool_size = 1, "16"
    scene.eevee.gi_cubemap_resolution = scene.world.probe_resolution = "128"
    for preset in ("fractal", "water", "clouds"):  # one for each kind of material
        with patch.object(NodeCanvas, "noise", _noise_texture):
            bpy.context.object.active_material = api.add_material(preset)
        _render()
        bpy.data.batch_remove([*bpy.data.materials, *bpy.data.node_groups])


def _one_for_each_graph() -> list[str]:
    """Marble, and those later presets whose nodes no earlier one has."""
    firsts: dict[Material, str] = {}
    for preset in ("marble", *_LATER):
        firsts.setdefault(structure(Material.preset(preset)), preset)
    return list(firsts.values())


def _compile_rows(bench: Bench) -> None:
    """Blender keeps what it has compiled, so each graph is measured once."""
    _start_eevee()
    marble = _to_compile("marble", True)
    for preset in _one_for_each_graph()[1:]:
        bench.share(f"{preset}, to compile in EEVEE", _to_compile(preset, True), "marble", marble)
    for look in (name for name in LOOKS if name in _CLASSIC):
        fast = marble if look == "marble" else _to_compile(look, True)
        bench.share(f"{look}, to compile in EEVEE", fast, "the hash", _to_compile(look, False))


def _against_marble(bench: Bench) -> None:
    """The least of five turns, since a busy machine only ever adds to a time."""
    presets = ["marble", "parquet"] if bench.quick else _one_for_each_graph()
    _ball(bench.size(128))
    materials = [api.add_material(preset, scale=0.3, fast=True) for preset in presets]
    turns = [list(map(_render_in_cycles, materials)) for _ in range(1 if bench.quick else 5)]
    marble, *others = np.min(turns, axis=0)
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
