"""Curves: profiles, and the hand-drawn look."""

from typing import cast

import bpy
import numpy as np
from bpy.types import Collection, Curve, Object, Spline, SplineBezierPoints, SplinePoints

from ...core.arrays import Array, Field
from ...core.errors import ValueNoiseError
from ...core.motion.profile import Profile, mark_radius, traces
from ...core.motion.sketch import Sketch, wobble
from ...core.settings import FORMAT
from .. import grid, guards
from ..guards import present
from . import keys

_NOTES = "valuenoise_sketch"
"""On a sketched curve: a hidden curve with its original splines, and a checksum of its own."""

_TRACE_RESOLUTION = 24
"""The fewest points to a segment at which a smooth spline is sampled."""
_SPLINE = (
    "use_cyclic_u",
    "order_u",
    "use_endpoint_u",
    "use_bezier_u",
    "resolution_u",
    "tilt_interpolation",
    "radius_interpolation",
    "use_smooth",
    "material_index",
    "hide",
)
_POINT = ("co", "radius", "tilt", "weight_softbody")
_HANDLES = ("handle_left", "handle_right")
_HANDLE_TYPES = ("handle_left_type", "handle_right_type")


def add_profile(profile: Profile, collection: Collection) -> Object:
    """Make a profile as a new curve object. Its first spline is the noise."""
    guards.check_editable(collection)
    made = traces(profile)
    curve = present(bpy.data.curves.new("Profile", "CURVE"))
    for index, trace in enumerate(made):
        _add_poly(curve, trace.points, profile.closed and not index)
    angles = np.arange(8) * np.pi / 4
    ring = mark_radius(profile) * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    for trace in made:
        for mark in trace.marks:
            _add_poly(curve, mark + ring, closed=True)
    curve.dimensions = "3D"
    obj = present(bpy.data.objects.new("Profile", curve))
    collection.objects.link(obj)
    return obj


def _add_poly(curve: Curve, points: Array, closed: bool) -> Spline:
    spline = present(curve.splines.new("POLY"))
    spline.points.add(len(points) - 1)
    weighted = np.zeros((len(points), 4), np.float32)
    weighted[:, : points.shape[1]], weighted[:, 3] = points, 1
    spline.points.foreach_set("co", weighted.ravel())
    spline.use_cyclic_u = closed
    return spline


def _points(spline: Spline) -> SplinePoints | SplineBezierPoints:
    return spline.bezier_points if spline.type == "BEZIER" else spline.points


def _copy_spline(spline: Spline, curve: Curve) -> Spline:
    copy, bezier = present(curve.splines.new(spline.type)), spline.type == "BEZIER"
    _points(copy).add(len(_points(spline)) - 1)
    # Handle types go first, while there is nothing that their recalculation could move.
    for names in (_HANDLE_TYPES * bezier, _POINT, _HANDLES * bezier):
        for source, target in zip(_points(spline), _points(copy), strict=True):
            for name in names:
                setattr(target, name, getattr(source, name))
    for name in _SPLINE:
        setattr(copy, name, getattr(spline, name))
    return copy


def _trace(spline: Spline) -> Array:
    """Rows of x, y, z, radius and tilt along a spline, as Blender itself evaluates it."""
    curve = present(bpy.data.curves.new("trace", "CURVE"))
    obj = present(bpy.data.objects.new("trace", curve))
    try:
        curve.dimensions = "3D"
        copy = _copy_spline(spline, curve)
        copy.resolution_u, copy.hide = max(spline.resolution_u, _TRACE_RESOLUTION), False
        mesh = obj.to_mesh()
        places = grid.read_positions(mesh) if mesh else np.empty((0, 3))
    finally:
        bpy.data.objects.remove(obj)
        bpy.data.curves.remove(curve)
    extras = np.array([(point.radius, point.tilt) for point in _points(spline)])
    closed = spline.use_cyclic_u
    at = np.linspace(0, len(extras) - (not closed), len(places), endpoint=not closed)
    columns = (np.interp(at, np.arange(len(extras) + 1), [*each, each[0]]) for each in extras.T)
    return np.column_stack([places, *columns])


def _checksums(curve: Curve) -> dict[str, str]:
    """Checksums of the points' places, and of all else that a new sketch would overwrite."""
    points = [point for spline in curve.splines for point in _points(spline)]
    shapes = [(spline.type, spline.use_cyclic_u, spline.material_index) for spline in curve.splines]
    found = {
        "checksum": [cast(Field, point.co)[:] for point in points],
        "details": [shapes, [(point.radius, point.tilt) for point in points]],
    }
    return {key: guards.checksum(repr(value).encode()) for key, value in found.items()}


def _is_as_sketched(curve: Curve) -> bool:
    """Whether the sketch is unedited. A format 1 file has only the checksum of the places."""
    return all(curve[_NOTES].get(key, now) == now for key, now in _checksums(curve).items())


def _curve_of(obj: Object) -> Curve:
    """The object's curve, if its points can be replaced."""
    if obj.type != "CURVE":
        raise ValueNoiseError("it is not a Bézier, poly or NURBS curve")
    curve = cast(Curve, obj.data)
    guards.check_editable(curve)
    if curve.shape_keys or guards.is_pinned(obj):
        raise ValueNoiseError("its shape keys, hooks or vertex children would lose their points")
    if any(path.startswith("splines") for path in keys.animated_paths(curve)):
        raise ValueNoiseError("its keys or drivers would lose their points")
    return curve


def original_of(curve: Curve) -> Curve | None:
    """The curve that holds the splines from before the sketch, or None."""
    original: Curve | None = curve.get(_NOTES, {}).get("original")
    return original


def sketch(obj: Object, settings: Sketch) -> None:
    """Redraw the original splines. A sketch that the user has since edited is the new original."""
    curve = _curve_of(obj)
    original = original_of(curve)
    if original and not _is_as_sketched(curve):
        original = None
    sources = (original or curve).splines
    lines = [_trace(spline) for spline in sources]
    drawn = [
        wobble(settings, line, spline.use_cyclic_u, index) if len(line) else None
        for index, (spline, line) in enumerate(zip(sources, lines, strict=True))
    ]
    if all(line is None for line in drawn):
        raise ValueNoiseError("it has no length")
    if not original:
        _forget(curve)
        original = present(curve.copy())
        original.name = f".{curve.name} Original"
    curve.splines.clear()
    for spline, line in zip(original.splines, drawn, strict=True):
        if line is None:
            _copy_spline(spline, curve)
            continue
        poly = _add_poly(curve, line[:, :3], spline.use_cyclic_u)
        poly.points.foreach_set("radius", line[:, 3].astype("f"))
        poly.points.foreach_set("tilt", line[:, 4].astype("f"))
        poly.material_index, poly.use_smooth = spline.material_index, spline.use_smooth
    curve[_NOTES] = {"format": FORMAT, "original": original, **_checksums(curve)}


def unsketch(obj: Object) -> None:
    """Put the original splines back."""
    curve = _curve_of(obj)
    original = original_of(curve)
    if not original:
        raise ValueNoiseError("it is not sketched")
    curve.splines.clear()
    for spline in original.splines:
        _copy_spline(spline, curve)
    _forget(curve)


def _forget(curve: Curve) -> None:
    original = original_of(curve)
    curve.pop(_NOTES, None)
    if original and not original.users:
        bpy.data.curves.remove(original)
