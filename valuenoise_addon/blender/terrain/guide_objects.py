"""One guide as an object: an empty for a spot, and a curve for a path."""

import math
from typing import cast

import bpy
import numpy as np
from bpy.types import Curve, Object

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.terrain import Guide
from ...core.terrain.guides.guide import MOST_POINTS
from .. import parts, space, stored
from ..guards import local_matrix
from . import splines

SETTINGS = "valuenoise_guide"
"""An object's properties as a guide: its `kind`, which is "NONE" for other objects, and so on."""

_LARGEST_EMPTY = 1000
"""Blender's limit for an empty's display size. Its scale makes up the rest."""


def settings(obj: Object) -> stored.Properties:
    """The object's properties as a guide."""
    return cast(stored.Properties, getattr(obj, SETTINGS))


def can_guide(obj: Object) -> bool:
    """Whether it is a type of object that guides are made of."""
    return obj.type in ("EMPTY", "CURVE")


def is_guide(obj: Object) -> bool:
    """Whether it shapes the terrain that is its parent."""
    return can_guide(obj) and obj.is_property_set(SETTINGS) and settings(obj).kind != "NONE"


def is_shown(obj: Object) -> bool:
    """Only its own switches count, so that a hidden collection keeps its land."""
    return not (obj.hide_viewport or obj.hide_get())


def of(terrain: Object) -> list[Object]:
    """A terrain's guides, hidden ones too. Where they overlap, the later one wins."""
    found = (child for child in terrain.children if is_guide(child) and not parts.is_deleted(child))
    return sorted(found, key=lambda child: (settings(child).order, child.name))


def add(terrain: Object, guide: Guide, smooth: bool = False) -> Object:
    """Make a guide the terrain's last. A `smooth` path is a Bézier curve through its points."""
    name, points = guide.kind.title(), np.array(guide.points)
    if len(points) == 1:
        obj = bpy.data.objects.new(name, None)
        obj.empty_display_type, obj.location = "CIRCLE", points[0].tolist()
        obj.rotation_euler.x = math.pi / 2  # Blender's circle stands upright
        scale = 2 ** max(math.ceil(math.log2(guide.radius / _LARGEST_EMPTY)), 0)
        obj.empty_display_size, obj.scale = guide.radius / scale, (scale,) * 3
    else:
        curve = bpy.data.curves.new(name, "CURVE")
        curve.dimensions = "3D"
        obj = bpy.data.objects.new(name, curve)
        # A recipe's points stay exactly its own. A new path turns about its middle.
        middle = points.mean(axis=0) if smooth else np.zeros(3)
        obj.location = middle.tolist()
        splines.add(curve, points - middle, smooth)
        settings(obj).path_radius = guide.radius
    obj.show_name = obj.show_in_front = obj.hide_render = True
    settings(obj).order = max((settings(other).order for other in of(terrain)), default=0) + 1
    settings(obj).kind, settings(obj).bank = guide.kind.upper(), guide.bank
    obj.matrix_parent_inverse = space.around(parts.attach(obj, terrain))
    return obj


def read(obj: Object) -> list[Guide]:
    """What a guide's object says, in the built space. A curve gives one for each spline."""
    back = np.array(space.around(obj).inverted_safe())
    matrix = np.einsum("ij,jk->ik", back, local_matrix(obj))
    if not np.isfinite(matrix).all():
        raise ValueNoiseError(
            f"the guide {obj.name} has a transform that is not a number; clear it"
        )
    kind, bank = settings(obj).kind, settings(obj).bank
    try:
        return [
            Guide(kind, _placed(points, matrix).tolist(), size * _scale(matrix), bank)
            for points, size in _shapes(obj)
        ]
    except ValueNoiseError as error:
        raise ValueNoiseError(f"the guide {obj.name} can't be used: {error}") from None


def _shapes(obj: Object) -> list[tuple[Array, float]]:
    """Each spot or path with its radius, in the object's own space."""
    if not isinstance(obj.data, Curve):
        return [(np.zeros((1, 3)), obj.empty_display_size)]
    with np.errstate(all="ignore"):  # a point that is not a number is refused by name, later
        paths = [(splines.trace(each), splines.mean_radius(each)) for each in obj.data.splines]
    return [(path, share * settings(obj).path_radius) for path, share in paths if len(path)]


def _placed(points: Array, matrix: Array) -> Array:
    kept = np.linspace(0, len(points) - 1, min(len(points), MOST_POINTS)).round().astype(int)
    placed: Array = np.einsum("ij,nj->ni", matrix[:3, :3], points[kept]) + matrix[:3, 3]
    return placed


def _scale(matrix: Array) -> float:
    """How much a transform widens things, seen from above. Scaling along z alone doesn't."""
    return float(np.sqrt(np.square(matrix[:2, :3]).sum(axis=1)).mean())


def radius(obj: Object) -> float:
    """A guide's radius in its terrain's space, whatever its scale."""
    sizes = [size for _, size in _shapes(obj)] or [0]
    return float(np.mean(sizes)) * _scale(local_matrix(obj))


def set_radius(obj: Object, wanted: float) -> None:
    """Change the radius, and leave a path's points where they are."""
    if not radius(obj) > 0:
        return
    factor = wanted / radius(obj)
    if obj.type == "CURVE":
        settings(obj).path_radius *= factor
    else:
        obj.scale = obj.scale * factor
    obj.update_tag()


def resize(obj: Object, factor: float) -> None:
    """Scale a guide about its terrain's origin."""
    obj.location, obj.scale = obj.location * factor, obj.scale * factor
    obj.matrix_parent_inverse.translation *= factor
