"""Terrain in Blender, against A.N.T. Landscape and Geometry Nodes."""

import functools
import importlib.util
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh

import valuenoise_addon
from valuenoise_addon.blender import rebuild, stored
from valuenoise_addon.blender.terrain import guides, preview
from valuenoise_addon.ui import jobs, live

from .timing import Bench, Work

Change = Callable[[Mesh, int], None]


def enable() -> None:
    """Register the add-on, unless an earlier group has."""
    if not hasattr(bpy.types.Mesh, "valuenoise"):
        valuenoise_addon.register()


def in_empty_file(work: Work) -> Work:
    """Time some work after clearing the file, until the scene is ready to draw."""

    def timed(seed: int) -> float:
        bpy.ops.wm.read_homefile(use_empty=True)
        start = time.perf_counter()
        work(seed)
        bpy.context.view_layer.update()
        return time.perf_counter() - start

    return timed


@functools.cache
def _ant(side: int) -> Work | None:
    """A.N.T. Landscape, from the folder that ANT_LANDSCAPE names."""
    source = Path(os.environ.get("ANT_LANDSCAPE", "missing"), "__init__.py")
    if not source.exists():
        return None
    spec: Any = importlib.util.spec_from_file_location("ant_landscape", source)
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.register()

    def work(seed: int) -> None:
        size = {"subdivision_x": side, "subdivision_y": side}
        bpy.ops.mesh.landscape_add(refresh=True, random_seed=seed, **size)
        bpy.ops.mesh.eroder()

    return in_empty_file(work)


def _reseeds(side: int) -> tuple[Work, Work]:
    """A new seed on our terrain, and on a Noise Texture that displaces the same grid."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="FRACTAL", resolution=side)
    settings = bpy.context.object.data.valuenoise
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=side - 1, y_subdivisions=side - 1, size=10)
    bpy.ops.node.new_geometry_nodes_modifier()
    tree = bpy.context.object.modifiers[0].node_group
    source, sink = tree.links[0].from_socket, tree.links[0].to_socket
    kinds = ["GeometryNodeInputPosition", "ShaderNodeVectorMath", "ShaderNodeTexNoise"]
    kinds += ["ShaderNodeCombineXYZ", "GeometryNodeSetPosition"]
    position, shift, noise, upward, move = map(tree.nodes.new, kinds)
    noise.inputs["Detail"].default_value = 7
    for link in (
        (position.outputs[0], shift.inputs[0]),
        (shift.outputs[0], noise.inputs[0]),
        (noise.outputs[0], upward.inputs[2]),
        (upward.outputs[0], move.inputs["Offset"]),
        (source, move.inputs[0]),
        (move.outputs[0], sink),
    ):
        tree.links.new(*link)
    bpy.context.view_layer.update()

    def ours(seed: int) -> None:
        settings.noise.seed = seed
        bpy.context.view_layer.update()

    def theirs(seed: int) -> None:
        shift.inputs[1].default_value[2] = seed
        bpy.context.view_layer.update()

    return ours, theirs


def _preview_and_build(preset: str, side: int, change: Change) -> tuple[Work, Work]:
    """A change to a new terrain, until its preview shows and until its full build does."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset=preset.upper(), resolution=side)
    mesh = bpy.context.object.data

    def following(show: Callable[[Mesh], object]) -> Work:
        def work(seed: int) -> None:
            with stored.quietly():  # or the change itself would start a build
                change(mesh, seed)
                show(mesh)
                bpy.context.view_layer.update()

        return work

    return following(preview.show), following(rebuild.update)


def _reseed(mesh: Mesh, seed: int) -> None:
    mesh.valuenoise.noise.seed = seed


def _move_guide(mesh: Mesh, seed: int) -> None:
    if not guides.objects(mesh):
        bpy.ops.valuenoise.add_guide()
    place = np.random.default_rng(seed).uniform(-0.3, 0.3, 2)
    guides.objects(mesh)[0].location.xy = place * mesh.valuenoise.size


def _adding(preset: str, side: int) -> Work:
    def add(seed: int) -> None:
        bpy.ops.valuenoise.add_terrain(preset=preset.upper(), seed=seed, resolution=side)

    return add


def _guide_rows(bench: Bench, preset: str, side: int) -> None:
    """Against Add Terrain in a file that has the materials' groups already, which is quicker."""
    shown, built = _preview_and_build(preset, side, _move_guide)
    built(0)
    times = bench.medians(shown, built, _adding(preset, side), runs=5)
    for name, seconds in zip(("preview", "build"), times, strict=False):
        bench.share(
            f"the {name} after moving a guide on {preset}", seconds, "Add Terrain", times[2]
        )


def _longest_pause(side: int) -> Work:
    """The longest turn of the timer on which a window builds, from a new seed to the last part."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", resolution=side)
    mesh = bpy.context.object.data

    def work(seed: int) -> float:
        with stored.quietly():
            _reseed(mesh, seed)
        live.schedule(mesh, previewed=True)
        pauses = []
        while job := jobs.running(mesh.session_uid):
            start = time.perf_counter()
            jobs.advance(mesh.session_uid, job)
            bpy.context.view_layer.update()
            pauses.append(time.perf_counter() - start)
        return max(pauses)

    return work


def run(bench: Bench) -> None:
    """Print the rows."""
    start = time.perf_counter()
    enable()
    bench.row("enabling the add-on", f"{time.perf_counter() - start:.2f} s")
    side = bench.size(513)
    for preset in ("alpine", "lakeland"):
        add = in_empty_file(_adding(preset, side))
        bench.compare(f"Add Terrain, {preset} at {side}", add, "A.N.T. Landscape", _ant(side), 3)
        shown, built = _preview_and_build(preset, side, _reseed)
        bench.compare(f"{preset}'s preview, on the mesh", shown, "its full build", built, 5)
        _guide_rows(bench, preset, side)
    for size in dict.fromkeys((side, bench.size(2049))):
        (pause,) = bench.medians(_longest_pause(size), runs=3)
        bench.row(f"the longest pause while lakeland builds at {size}", f"{pause:.2f} s")
    ours, theirs = _reseeds(bench.size(1025))
    bench.compare(f"a new seed on a plain {bench.size(1025)}²", ours, "Geometry Nodes", theirs)
