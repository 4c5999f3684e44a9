"""Erode: a mesh, seen from above, becomes the source of a live terrain in the same place."""

import contextlib
import math
from dataclasses import dataclass

import numpy as np
from bpy.types import Object
from mathutils import Matrix, Vector

from ...core.arrays import Array
from ...core.errors import ValueNoiseError, refusal, suggestion
from ...core.steps import finish
from ...core.surveys.heightmap import Heightmap
from ...core.terrain import Terrain
from ...core.terrain.description import check_mesh_size
from ...core.terrain.settings import History, Rock, Shape
from ...core.terrain.sources.overhead import Frame, TopView
from .. import guards, stored
from ..guards import EditedError, mesh_of
from . import edits, joining, originals, overhead
from .mesh import build, write
from .originals import Placement
from .overhead import PlacedMesh
from .painting import FOREST_DENSITY

PROTECT = "Protect"
"""The vertex group that keeps erosion off, in preference to the active one."""
NUMBERS = ("seed", "resolution", "amount", "keep_forms")
"""The options that override a setting of the style."""
_HIGHEST_LEVEL = 2
"""The upper limit of Sea Level and of Snow Line."""
_NOTABLE_GAP = 0.005
"""If the mesh leaves this share of its rectangle uncovered, the user is told."""


@dataclass(frozen=True)
class ErodeOptions:
    """The arguments of Erode. One that is None is taken from the terrain being eroded."""

    style: Terrain | None = None
    seed: int | None = None
    resolution: int | None = None
    amount: float | None = None
    keep_forms: float | None = None
    protect: str | None = None


@dataclass(frozen=True)
class ErodePlan:
    """A checked result. It replaces the land of the `earlier` result, or else is a new terrain."""

    terrain: Terrain
    placement: Placement
    earlier: Object | None
    remarks: list[str]


def plan(original: Object, options: ErodeOptions, earlier: Object | None) -> ErodePlan:
    """Sample a mesh from above, and work out the terrain that it becomes. Nothing is changed."""
    guards.check_editable(original)
    matrix = overhead.world_matrix(original)
    upright = _upright(matrix)
    leaning = (upright.to_3x3().transposed() @ matrix.to_3x3()).to_4x4()
    styled = earlier or (original if _has_style(original) else None)
    style = _style(options, styled, original)
    check_mesh_size(style)
    group = _protecting_group(original, options.protect, earlier)
    try:
        with joining.left_out(original):
            placed = PlacedMesh.of(overhead.shown(original), leaning)
            frame = Frame.around(placed.vertices)
            view = placed.view(frame, style.resolution)
            protection = _protection(original, placed, view, group)
        heightmap = _heightmap(
            view, frame, protection + _painted_protection(earlier, frame, style.resolution)
        )
        terrain = style.replace(
            heightmap=heightmap, size=heightmap.size, height=heightmap.relief, seamless=False
        )
    except ValueNoiseError as error:
        raise ValueNoiseError(f"{original.name} can't be eroded: {error}") from None
    placement = Placement(upright, Vector((*frame.centre, heightmap.limits[0])), group)
    if styled:
        floor, height = (
            (originals.offset(earlier).z, style.height)
            if earlier
            else overhead.levels_of(original, leaning)
        )
        terrain = _at_same_levels(terrain, floor - placement.offset.z, height)
        terrain = terrain.replace(surface=style.surface) if options.style else terrain
    if not (earlier and _can_replace(earlier, terrain)):
        earlier, terrain = None, terrain.replace(guides=())
    return ErodePlan(terrain, placement, earlier, _remarks(terrain, heightmap, group))


def replace_land(earlier: Object, terrain: Terrain) -> None:
    """Give the last result its new land. Its parts follow later, once it is in its new place."""
    mesh = mesh_of(earlier)
    edits.check_mode(mesh)
    built = finish(build(terrain))
    edits.check_attributes(mesh, built.fields)
    edits.check_groups(mesh, built.fields)
    edits.discard(mesh, terrain.samples)
    write(mesh, built).close()


def restyled(old: Terrain, preset: Terrain) -> Terrain:
    """A terrain that has a heightmap, in a preset's style. Its size and its large forms stay."""
    names = ("heightmap", "guides", "size", "height", "resolution", "sea_level")
    kept = {name: getattr(old, name) for name in (*names, "surveyed_water")}
    forms = {"keep_forms": old.erosion.keep_forms, "shape": Shape(), "seamless": False}
    return preset.replace(**kept, **forms, seed=old.noise.seed)


def _upright(matrix: Matrix) -> Matrix:
    """An object's location and its turn about z, so that a turned rectangle stays a rectangle."""
    level = math.hypot(matrix[2][0], matrix[2][1]) <= 1e-6 * abs(matrix[2][2])
    heading = math.atan2(matrix[1][0], matrix[0][0]) if level else 0
    return Matrix.Translation(matrix.translation[:]) @ Matrix.Rotation(heading, 4, "Z")


def _has_style(obj: Object) -> bool:
    """Whether it is an eroded or edited terrain. Any other's settings would leave it unchanged."""
    mesh = mesh_of(obj)
    if not stored.state(mesh):
        return False
    amount = stored.wanted(Terrain, mesh).erosion.amount
    return bool(amount or edits.is_edited(mesh, stored.built(mesh)))


def _style(options: ErodeOptions, styled: Object | None, original: Object) -> Terrain:
    """The new terrain's settings, apart from its heightmap, Size and Height."""
    known = mesh_of(styled or original)
    own = stored.wanted(Terrain, known) if stored.state(known) else Terrain.preset()
    if styled in (None, original):
        own = own.replace(keep_forms=1, shape=Shape(), guides=(), heightmap=None)
    style = own
    if options.style or not styled:
        style = restyled(own, options.style or Terrain.preset())
    asked = {name: getattr(options, name) for name in NUMBERS}
    style = style.replace(**{name: value for name, value in asked.items() if value is not None})
    if not style.erosion.amount and (styled in (None, original) or options.amount == 0):
        # With no erosion, only the masks are made anew, so nothing else may change the shape.
        style = style.replace(rock=Rock(), history=History(), gullies=0)
    return style


def _at_same_levels(terrain: Terrain, floor: float, height: float) -> Terrain:
    """Keep the sea and the snow line, which are shares of Height, at their z in the scene."""

    def moved(share: float) -> float:
        level = (floor + share * height) / (terrain.height or math.inf)
        return min(max(level, 0), _HIGHEST_LEVEL) if 0 < share < _HIGHEST_LEVEL else share

    snow_line = terrain.surface.snow_line
    snowless = snow_line > 1  # a desert gets no snow, however high it is piled
    return terrain.replace(
        sea_level=moved(terrain.sea_level), snow_line=snow_line if snowless else moved(snow_line)
    )


def _protecting_group(original: Object, asked: str | None, earlier: Object | None) -> str:
    """The name of the vertex group that protects, or ""."""
    names = [group.name for group in original.vertex_groups]
    if asked and asked not in names:
        known = suggestion(asked, names) if names else "it has none"
        raise refusal("protect", asked, f"{original.name} has no such vertex group; {known}")
    if asked is not None:
        return asked
    chosen = original.vertex_groups.active
    painted = chosen.name if chosen and chosen.name != FOREST_DENSITY else ""
    last = originals.group(earlier) if earlier else ""
    return next((name for name in (PROTECT, last, painted) if name in names), "")


def _protection(obj: Object, placed: PlacedMesh, view: TopView, group: str) -> list[Array]:
    """What protects the ground: a vertex group, and a terrain's pads and roads."""
    found = [*placed.masks(view, ["paved"] if stored.state(obj.data) else []).values()]
    return [*found, view.of(placed.weights(obj.vertex_groups[group].index))] if group else found


def _painted_protection(earlier: Object | None, frame: Frame, resolution: int) -> list[Array]:
    """The weights of the Protect group, if the user painted one on the last result."""
    if not earlier or PROTECT not in earlier.vertex_groups:
        return []
    placed = PlacedMesh.of(mesh_of(earlier), Matrix.Translation(originals.offset(earlier)[:]))
    return [placed.view(frame, resolution).of(placed.weights(earlier.vertex_groups[PROTECT].index))]


def _heightmap(view: TopView, frame: Frame, protection: list[Array]) -> Heightmap:
    rows, columns = view.heights.shape
    spacing = frame.extent[0] / (columns - 1), frame.extent[1] / (rows - 1)
    protected = np.clip(np.max(protection, axis=0), 0, 1) if protection else None
    return Heightmap(view.heights, spacing, protected=protected)


def _can_replace(earlier: Object, terrain: Terrain) -> bool:
    """Whether the last result can take new land without losing any of the user's edits."""
    mesh = mesh_of(earlier)
    with contextlib.suppress(EditedError):
        edits.check_unedited(mesh, stored.built(mesh), terrain)
        return guards.is_editable(mesh) and guards.is_editable(earlier)
    return False


def _remarks(terrain: Terrain, heightmap: Heightmap, group: str) -> list[str]:
    remarks = {
        "It is flat, so there is nothing to erode; sculpt it first.": not terrain.height,
        "Erosion is 0, so only the masks and colours are new.": not terrain.erosion.amount,
        f"The vertex group {group} protects its ground.": group,
        f"It covers {1 - heightmap.missing:.0%} of its rectangle, and the rest was filled in.": (
            heightmap.missing >= _NOTABLE_GAP
        ),
    }
    return [remark for remark, applies in remarks.items() if applies]
