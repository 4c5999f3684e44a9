"""The files that all of an export's tiles share: meshes, and the script that places the plants."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import resources

import numpy as np

from ..arrays import Array
from ..files.atomic import AtomicFiles
from ..files.glb import Meshes, glb_bytes
from ..steps import Steps, part
from ..terrain.stages import has_inland_water, pipeline_of
from ..terrain.water.waters import Waters
from ..terrain.window import Window
from . import engines
from .job import ExportJob
from .meshes.water import WaterBed, water_meshes
from .plan import ExportPlan

WATER_SAMPLES = 1025
"""The finest grid on which lakes are laid out, and the largest picture of the water's depth."""


def write_shared(plan: ExportPlan, job: ExportJob, files: AtomicFiles) -> Steps[None]:
    """Write each of `plan.shared`."""
    engine, props = plan.contents.layout.engine, plan.props
    if plan.script:
        files.open(plan.script).write(_script(plan, job).encode())
    for done, (path, prop) in enumerate(props.items()):
        share = done / (len(props) + 1), (done + 1) / (len(props) + 1)
        meshes = yield from part(prop.meshes(plan.terrain), *share)
        files.open(path).write(_glb(meshes, engine.to_gltf, engine.to_gltf))
        yield share[1]
    if plan.water_file:
        meshes = yield from part(_water(plan, job), len(props) / (len(props) + 1), 1)
        files.open(plan.water_file).write(_glb(meshes, partial(_in_level, job), engine.to_gltf))


def _glb(meshes: Meshes, place: Callable[[Array], Array], turn: Callable[[Array], Array]) -> bytes:
    return glb_bytes(
        {
            name: [replace(p, points=place(p.points), normals=turn(p.normals)) for p in parts]
            for name, parts in meshes.items()
        }
    )


def _in_level(job: ExportJob, points: Array) -> Array:
    """From the terrain's own space to glTF's, about the engine's origin."""
    engine = job.contents.layout.engine
    measures = job.contents.measures(job.ground.terrain, *job.span)
    x, y, z = points.T * job.contents.export.unit_scale
    return engine.to_gltf(np.column_stack([*engine.from_origin(measures, x, y), z]))


def _water(plan: ExportPlan, job: ExportJob) -> Steps[Meshes]:
    source, layout, waters = plan.water_source, plan.contents.layout, None
    if has_inland_water(source.terrain):
        resolution = 0 if plan.water else layout.resolution  # the world that the heights are from
        prepared = yield from part(pipeline_of(source.terrain, resolution).prepare(), 0, 0.3)
        waters = prepared.world.find(Waters)
    window, (us, vs) = layout.world, layout.world.lines()
    if max(window.shape) > WATER_SAMPLES:
        window = Window.on((us[0], vs[0], us[-1], vs[-1]), WATER_SAMPLES, window.aspect)
    heights = yield from part(job.ground.heights_in(window), 0.3, 0.9)
    extent = job.ground.terrain.extent
    xs, ys = ((line - 0.5) * side for line, side in zip(window.lines(), extent, strict=True))
    return water_meshes(source, waters, WaterBed(xs, ys, heights), 1 / layout.world.cells)


def _script(plan: ExportPlan, job: ExportJob) -> str:
    """The engine's importer, with this export's names. A JSON string is valid in each language."""
    name, measures = plan.path.stem, job.contents.measures(job.ground.terrain, *job.span)
    tables = (plan.paths(tile)[-1].name for tile in plan.tiles)
    values = {
        '"@NAME"': json.dumps(name),
        '"@TABLES"': ", ".join(map(json.dumps, tables)),
        '"@SPACING"': repr(float(measures.spacing[0])),
        "ValueNoiseImporter": "ValueNoise_"
        + "".join(c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in name),
    }
    template = resources.files(engines) / str(plan.contents.layout.engine.script)
    pieces = re.split(f"({'|'.join(values)})", template.read_text("utf-8"))
    return "".join(values.get(piece, piece) for piece in pieces)
