"""Evaluates splines as polylines. It makes no mesh, so it is safe while Blender evaluates."""

import numpy as np
from bpy.types import Curve, Spline

from ...core.arrays import Array


def trace(spline: Spline) -> Array:
    """Points along a spline, shaped (n, 3), as finely as its own Resolution says."""
    if spline.type == "BEZIER":
        return _bezier(spline)
    controls = np.array([point.co[:] for point in spline.points]).reshape(-1, 4)
    if spline.type == "NURBS" and len(controls) > 2:
        return _nurbs(spline, controls)
    corners: Array = np.concatenate([controls, controls[: int(spline.use_cyclic_u)]])
    return corners[:, :3]


def mean_radius(spline: Spline) -> float:
    """The radius of its points, which Blender changes when a scale is applied."""
    radii = [point.radius for point in spline.bezier_points] or [p.radius for p in spline.points]
    return float(np.mean(radii or [1]))


def add(curve: Curve, points: Array, smooth: bool) -> None:
    """Add a spline through some points: a Bézier curve, or else straight pieces."""
    spline = curve.splines.new("BEZIER" if smooth else "POLY")
    if smooth:
        spline.bezier_points.add(len(points) - 1)
        for knot, place in zip(spline.bezier_points, points.tolist(), strict=True):
            knot.co, knot.handle_left_type, knot.handle_right_type = place, "AUTO", "AUTO"
    else:
        spline.points.add(len(points) - 1)
        spline.points.foreach_set("co", np.insert(np.float32(points), 3, 1, axis=1).ravel())


def _bezier(spline: Spline) -> Array:
    rows = [(p.handle_left[:], p.co[:], p.handle_right[:]) for p in spline.bezier_points]
    knots = np.array(rows + rows[: int(spline.use_cyclic_u)]).reshape(-1, 3, 3)
    pieces = np.stack([knots[:-1, 1], knots[:-1, 2], knots[1:, 0], knots[1:, 1]], axis=1)
    t = np.linspace(0, 1, spline.resolution_u, endpoint=False)
    weights = np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=1)
    along = np.einsum("tk,pkx->ptx", weights, pieces).reshape(-1, 3)
    return np.concatenate([along, knots[-1:, 1]])


def _knots(spline: Spline, count: int, degree: int) -> Array:
    """The knot vector. It is uniform, but the Bézier and Endpoint options repeat some knots."""
    closed, ends = spline.use_cyclic_u, spline.use_endpoint_u
    repeats = degree if spline.use_bezier_u else 1
    head = degree + 1 if ends else min(repeats, 2)
    knots: Array = ((np.arange(count + degree + 1) - head) // repeats + 1).clip(0)
    return knots.clip(0, knots[count]) if ends and not closed else knots


def _nurbs(spline: Spline, controls: Array) -> Array:
    """Points along a NURBS spline, by the Cox–de Boor recursion."""
    degree, pieces = min(spline.order_u, len(controls)) - 1, len(controls) - 1
    if spline.use_cyclic_u:
        controls = np.concatenate([controls, controls[:degree]])
    knots = _knots(spline, len(controls), degree)
    end = knots[len(controls)] - 1e-9  # every basis function is 0 at the last knot itself
    t = np.linspace(knots[degree], end, spline.resolution_u * pieces)[:, None]
    basis = 1.0 * ((knots[:-1] <= t) & (t < knots[1:]))
    for step in range(1, degree + 1):
        rising = (t - knots[:-step]) / np.maximum(knots[step:] - knots[:-step], 1)
        basis = rising[:, :-1] * basis[:, :-1] + (1 - rising[:, 1:]) * basis[:, 1:]
    basis = basis * controls[:, 3]
    places: Array = np.einsum("tk,kx->tx", basis / basis.sum(axis=1, keepdims=True), controls)
    return places[:, :3]
