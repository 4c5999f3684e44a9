"""The land's material: its time in Cycles, and the time that EEVEE takes to compile it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Material, Object

from valuenoise_addon import api
from valuenoise_addon.blender import shading
from valuenoise_addon.core import Terrain

from .terrain import enable
from .timing import ROOT, Bench

_FORMAT_1 = ROOT / "tests" / "fixtures" / "format1" / "scene.blend"


def _land(resolution: int, side: int) -> Object:
    """Mountains that fill the frame, in the sun, with Cycles' default bounces."""
    bpy.ops.wm.read_homefile(use_empty=True)
    land = api.add_terrain(Terrain.preset(seed=1, resolution=resolution))
    bpy.ops.object.light_add(type="SUN", rotation=(1, 0, -1.2))
    bpy.ops.object.camera_add(location=(0, -5, 4), rotation=(0.8, 0, 0))
    scene = bpy.context.scene
    scene.camera = bpy.context.object
    scene.render.resolution_x = scene.render.resolution_y = side
    scene.render.use_persistent_data = True
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    return land


def _seconds() -> float:
    start = time.perf_counter()
    bpy.ops.render.render()
    return time.perf_counter() - start


def _in_cycles(land: Object, material: Material, seed: int) -> float:
    """The time of eight samples alone, without that of loading the scene."""
    land.active_material, times = material, []
    for samples in (1, 1, 9):
        bpy.context.scene.cycles.samples = samples
        bpy.context.scene.update_tag()  # or the kept scene keeps its samples too
        times.append(_seconds())
    return times[2] - times[1]


def _former_material() -> Material:
    """The land's material of version 1."""
    with bpy.data.libraries.load(str(_FORMAT_1)) as (stored, loaded):
        loaded.materials = stored.materials
    return next(each for each in loaded.materials if shading.group_node(each, "land"))


def _to_compile(land: Object, material: Material) -> float:
    """How much longer EEVEE's first render takes than its second, after one more node."""
    tree = material.node_tree
    (roughness,) = (n.inputs["Roughness"] for n in tree.nodes if "Normal" in _linked_inputs(n))
    spare = tree.nodes.new("ShaderNodeMath")
    spare.inputs[1].default_value = 0
    tree.links.new(roughness.links[0].from_socket, spare.inputs[0])
    tree.links.new(spare.outputs[0], roughness)
    land.active_material = material
    return _seconds() - _seconds()


def _linked_inputs(node: bpy.types.Node) -> list[str]:
    return [socket.name for socket in node.inputs if socket.is_linked]


def _compile_times() -> list[float]:
    """Medians for today's material and version 1's. A first turn pays for EEVEE's own shaders."""
    enable()
    land, scene = _land(33, 32), bpy.context.scene
    scene.render.engine = "BLENDER_EEVEE_NEXT" if bpy.app.version < (5, 0) else "BLENDER_EEVEE"
    scene.eevee.taa_render_samples, materials = 1, (land.active_material, _former_material())
    turns = [[_to_compile(land, material) for material in materials] for _ in range(6)]
    return np.median(turns[1:], axis=0).tolist()


def run(bench: Bench) -> None:
    """Print the rows."""
    enable()
    land = _land(bench.size(513), bench.size(160))
    bpy.context.scene.render.engine = "CYCLES"
    materials = land.active_material, _former_material(), shading.new_material("Plain")[0]
    *times, plain = bench.medians(*(partial(_in_cycles, land, m) for m in materials), runs=5)
    for name, seconds in zip(("land", "version 1's land"), times, strict=True):
        bench.share(f"{name}, in Cycles", seconds, "a plain material", plain)
    if bench.quick:
        return
    with tempfile.TemporaryDirectory() as folder:  # a new process, whose driver has cached nothing
        uncached = {"MESA_SHADER_CACHE_DISABLE": "true", "__GL_SHADER_DISK_CACHE": "0"}
        command = [sys.executable, "-m", __name__, str(Path(folder, "times"))]
        subprocess.run(command, cwd=ROOT, env=os.environ | uncached, check=True)
        ours, former = json.loads(Path(folder, "times").read_text())
    bench.share("land, compiled by EEVEE", ours, "version 1", former)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(json.dumps(_compile_times()))
    os._exit(0)  # bpy can hang at exit
