"""Exporting a terrain object: from its settings, from its edited grid, or as it is shown."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix

from ..core.arrays import Array
from ..core.errors import ValueNoiseError, refusal
from ..core.export import Export, sculpted
from ..core.export.ground import prepare
from ..core.export.meshes.water import WaterSource
from ..core.export.plan import ExportPlan, make_plan
from ..core.export.report import Report
from ..core.export.sculpted import PaintedGround, SculptedGround
from ..core.export.write import WORLD_SHARE, write
from ..core.steps import Steps, part
from ..core.surveys.repair import filled
from ..core.terrain import Terrain
from ..core.terrain.description import LARGEST_MESH
from ..core.terrain.sources.overhead import Frame, TopView
from ..core.terrain.stages import pipeline_of, window_of
from ..core.terrain.water.settings import Water
from . import grid, space, stored
from .guards import mesh_of, present
from .scenery import forest
from .terrain import edits, joining, overhead, painting
from .terrain.overhead import PlacedMesh

_WATER_MAPS = {"water", "water_height", "color", "splat"}
"""The maps that depend on where the water is."""


@dataclass(frozen=True)
class _EditedLand:
    """A mesh to sample from above. With a `matrix` it is what the viewport shows, else the grid."""

    placed: PlacedMesh
    frame: Frame
    matrix: Matrix | None


def absolute(filepath: str) -> Path:
    """A path that may start with Blender's `//`."""
    if not filepath:
        raise refusal("filepath", filepath, "it must name a file")
    if filepath.startswith("//") and not bpy.data.filepath:
        raise refusal(
            "filepath", filepath, "// needs a saved .blend file; save it, or give a full path"
        )
    return Path(bpy.path.abspath(filepath))


def unit_scale() -> float:
    """The metres that one of the scene's units stands for."""
    units = present(present(bpy.context.scene).unit_settings)
    return 1 if units.system == "NONE" else units.scale_length


def left_out(obj: Object) -> list[str]:
    """Warnings about what the viewport shows, but an export that is not As Shown lacks."""
    _, turn, scale = overhead.world_matrix(obj).decompose()
    whose = f"{obj.name} or its parent" if obj.parent else obj.name
    found = {
        f"the modifiers of {obj.name}": overhead.is_modified(obj),
        f"the scale of {whose}": not np.allclose(scale[:], 1, atol=1e-5),
        f"the rotation of {whose}": abs(turn.w) < 1 - 1e-6,
    }
    return [f"The export leaves out {what}; turn on As Shown" for what in found if found[what]]


def plan_for(obj: Object, filepath: str, export: Export, as_shown: bool = False) -> ExportPlan:
    """Check an export, quickly enough for a dialog to ask at every redraw."""
    with _naming_in_errors(obj):
        terrain = _measured(obj, as_shown)[0]
    return _plan(terrain, filepath, export)


def begin(obj: Object, filepath: str, export: Export, as_shown: bool = False) -> Steps[Report]:
    """Check an export now, and return the steps that write it. They hold no Blender data."""
    warnings = [] if as_shown else left_out(obj)
    with joining.left_out(obj) if as_shown else contextlib.nullcontext():
        with _naming_in_errors(obj):
            terrain, shape = _measured(obj, as_shown)
        plan = _plan(terrain, filepath, export)
        if export.plants and (not shape or _is_in_place(obj, shape)):
            with _naming_in_errors(obj):
                plan = replace(plan, forest=forest.plants(obj, stored.built(mesh_of(obj))))
        if not shape:
            strokes = painting.strokes(mesh_of(obj), terrain.samples)
            steps = _write_painted(plan, terrain, strokes) if strokes else write(plan, terrain)
            return _with_warnings(steps, warnings)
        with _naming_in_errors(obj):
            view = _view(obj, shape, plan)
        plan = replace(plan, water=_water_source(obj, shape))
        if as_shown and (empty := np.isnan(view.heights).mean()):
            warnings.append(
                f"{empty:.1%} of the heightmap lies beside {obj.name}, and was filled in"
            )
        return _with_warnings(_write_edited(obj, terrain, shape, view, plan), warnings)


@contextlib.contextmanager
def _naming_in_errors(obj: Object) -> Iterator[None]:
    try:
        yield
    except ValueNoiseError as error:
        raise ValueNoiseError(f"{obj.name} can't be exported: {error}") from None


def _plan(terrain: Terrain, filepath: str, export: Export) -> ExportPlan:
    in_metres = export.replace(unit_scale=export.unit_scale * unit_scale())
    return make_plan(terrain, absolute(filepath), in_metres)


def _measured(obj: Object, as_shown: bool) -> tuple[Terrain, _EditedLand | None]:
    """The terrain with its present size, and its mesh if the settings alone don't give that."""
    mesh = mesh_of(obj)
    built: Terrain = stored.built(mesh)
    if mesh.is_editmode or obj.use_dynamic_topology_sculpting:
        raise ValueNoiseError("it is being edited; switch to Object Mode")
    if not as_shown and (mesh.shape_keys or edits.has_multires(mesh)):
        raise ValueNoiseError("shape keys and Multires aren't part of its grid; turn on As Shown")
    changed = as_shown and (left_out(obj) or overhead.world_matrix(obj)[2][3])
    if not (changed or edits.is_edited(mesh, built)):
        return built, None
    matrix = overhead.world_matrix(obj) if as_shown else None
    placed = PlacedMesh.of(overhead.shown(obj) if as_shown else mesh, matrix)
    if as_shown:
        frame = Frame.around(placed.vertices)
    elif grid.is_intact(mesh, built.samples):
        frame = sculpted.frame_of_grid(built, placed.vertices.reshape(*built.samples[::-1], 3))
    else:
        raise ValueNoiseError(
            "its grid's vertices were added to, removed or reordered; turn on As Shown"
        )
    _, height = overhead.levels_of(obj, matrix)
    return sculpted.fitted(built, frame, height), _EditedLand(placed, frame, matrix)


def _is_in_place(obj: Object, shape: _EditedLand) -> bool:
    """Whether the export is in the built space, as the forest's own coordinates are."""
    return (shape.matrix or Matrix.Identity(4)) @ space.of(mesh_of(obj)) == Matrix.Identity(4)


def _water_source(obj: Object, shape: _EditedLand) -> WaterSource:
    """The water stays where it was built, but for the transforms. An export is centred."""
    mesh, frame = mesh_of(obj), shape.frame
    matrix = np.array((shape.matrix or Matrix.Identity(4)) @ space.of(mesh))
    matrix[:2, 3] -= (frame.west + frame.east) / 2, (frame.south + frame.north) / 2
    return WaterSource(stored.built(mesh), matrix)


def _view(obj: Object, shape: _EditedLand, plan: ExportPlan) -> TopView:
    mesh = mesh_of(obj)
    built: Terrain = stored.built(mesh)
    resolution = built.resolution
    if shape.matrix is None:
        sculpted.check_no_overhang(shape.placed.vertices.reshape(*built.samples[::-1], 3))
    elif len(shape.placed.vertices) > len(mesh.vertices):  # subdivided, so there is more to see
        resolution = min(max(resolution, plan.contents.layout.resolution), LARGEST_MESH)
    return shape.placed.view(shape.frame, resolution)


def _write_painted(plan: ExportPlan, terrain: Terrain, strokes: dict[str, Array]) -> Steps[Report]:
    ground = yield from part(prepare(terrain, plan.contents.layout.resolution), 0, WORLD_SHARE)
    return (yield from part(write(plan, PaintedGround(ground, strokes)), WORLD_SHARE, 1))


def _write_edited(
    obj: Object, terrain: Terrain, shape: _EditedLand, view: TopView, plan: ExportPlan
) -> Steps[Report]:
    mesh, maps = mesh_of(obj), set(plan.contents.export.maps)
    built: Terrain = stored.built(mesh)
    masks = shape.placed.masks(view, edits.masks(mesh))
    floor, _ = overhead.levels_of(obj, shape.matrix)
    ground = SculptedGround(terrain, filled(view.heights), masks, floor=floor)
    if not (maps and grid.is_intact(mesh, built.samples)):
        return write(plan, ground)
    if shape.placed.mesh != mesh:  # paint and water belong to the grid below the modifiers
        view = PlacedMesh.of(mesh, shape.matrix).view(shape.frame, max(view.heights.shape))
    strokes = painting.strokes(mesh, built.samples)
    painted = {name: view.of(paint.ravel()) for name, paint in strokes.items()}
    ground = replace(ground, masks=masks | painted)
    wet = built.sea_level or built.guides or built.water != Water()
    if wet and maps & _WATER_MAPS:
        return _write_with_water(plan, ground, built, view)
    return write(plan, ground)


def _write_with_water(
    plan: ExportPlan, ground: SculptedGround, built: Terrain, view: TopView
) -> Steps[Report]:
    """No attribute holds the water's height, so it is rebuilt and mapped onto the edited grid."""
    land = yield from part(pipeline_of(built).build(window_of(built)), 0, WORLD_SHARE)
    rise = np.float32(ground.terrain.height / (built.height or 1))
    water = view.of(land.water.ravel()) * rise + np.float32(ground.floor)
    water[np.isnan(view.heights)] = np.nan
    return (yield from part(write(plan, replace(ground, water=water)), WORLD_SHARE, 1))


def _with_warnings(steps: Steps[Report], warnings: list[str]) -> Steps[Report]:
    report = yield from steps
    warnings = [*warnings, *report.get("warnings", ())]
    return report | {"warnings": warnings} if warnings else report
