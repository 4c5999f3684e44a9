"""Where a new guide goes: at a height that suits its kind and the land under it."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.scenery.sight import bilinear
from ...core.terrain import Guide, Terrain
from ...core.terrain.guides.scarps import DEPTH
from ...core.terrain.metres import metres_per_unit


@dataclass(frozen=True)
class Start:
    """How a kind of guide starts. Radii are shares of Size, and `lift` is a share of Height."""

    spot_radius: float
    path_radius: float
    quantile: float
    """Which of the heights within its radius it takes: 0 is the lowest, and 1 the highest."""
    lift: float = 0
    bank: float = 0
    in_metres: bool = False
    """Whether its radii are real metres instead."""
    rise: float = 0
    """A further lift, in radii."""


_STARTS = {
    "mountain": Start(0.18, 0.12, 0.95, lift=0.25),
    "valley": Start(0.12, 0.08, 0.05),
    "lake": Start(0.07, 0.035, 0.2),
    "flat": Start(0.025, 0.005, 0.5, bank=0.7),
    "trail": Start(3, 0.7, 0.5, in_metres=True),
    "volcano": Start(0.2, 0.085, 0.38, rise=0.45),
    "plateau": Start(0.07, 0.04, 0.6, rise=0.5),
    "canyon": Start(0.035, 0.05, 0.05),
    "dunes": Start(0.14, 0.08, 0.45, rise=0.07),
}
_PATH = np.array([(-0.15, 0), (0, 0.03), (0.15, 0)])
"""A new path about the 3D cursor, in shares of Size. Its bend shows that it is a curve."""

_KNOT_SPACING = 0.06
"""The share of Size between the points of a drawn path. Less follows the hand more closely."""

_TRAIL_KNOTS, _MOST_TRAIL_PIECES = 4, 24
"""The metres between the points of a drawn trail, unless that makes more pieces than this."""

_RAY_STEPS = 2048


@dataclass(frozen=True, eq=False)
class Relief:
    """A terrain's heights, in its own space."""

    terrain: Terrain
    heights: Array

    def _under(self, points: Array) -> Array:
        """The land's height at each point."""
        cells = np.array(self.terrain.samples) - 1
        places = (points[..., :2] / self.terrain.extent + 0.5).clip(0, 1) * cells
        return bilinear(self.heights, places[..., 0], places[..., 1])

    def covers(self, points: Array) -> Array:
        """Which points lie over or under the land."""
        return np.array((np.abs(points[..., :2]) <= np.divide(self.terrain.extent, 2)).all(axis=-1))

    def hit(self, origin: Array, direction: Array) -> Array | None:
        """Where a ray first meets the land."""
        heading = direction / np.sqrt(np.square(direction).sum())
        nearest, reach = -(origin * heading).sum(), self.terrain.size + np.abs(self.heights).max()
        ends = max(nearest - reach, 0), max(nearest + reach, 0)
        for _ in range(2):  # the second pass searches the step in which the first found land
            distances = np.linspace(*ends, _RAY_STEPS)
            points: Array = origin + distances[:, None] * heading
            under = self.covers(points) & (points[:, 2] <= self._under(points))
            if not under.any():
                return None
            ends = distances[max(int(under.argmax()) - 1, 0)], distances[under.argmax()]
        return np.array(points[under.argmax()])

    def at_cursor(self, kind: str, cursor: Array, path: bool) -> Guide:
        """A spot at the 3D cursor, or a short path through it."""
        if not self.covers(cursor):
            raise ValueNoiseError(
                f"the 3D cursor lies off the land, at ({cursor[0]:g}, {cursor[1]:g}); "
                "put it on the land with Shift and the right mouse button"
            )
        half = np.divide(self.terrain.extent, 2)
        offsets = _PATH * self.terrain.size if path else np.zeros((1, 2))
        return self._fitted(kind, (cursor[:2] + offsets).clip(-half, half))

    def along(self, kind: str, stroke: Array) -> Guide:
        """A few evenly spaced points along a drawn line. A mere click gives a spot."""
        if not self.covers(stroke).all():
            raise ValueNoiseError("the stroke leaves the land; draw it again")
        run = np.append(0, np.hypot(*np.diff(stroke, axis=0).T).cumsum())
        pieces = round(run[-1] / (_KNOT_SPACING * self.terrain.size) + 0.3)
        if _STARTS[kind].in_metres:  # it may be drawn at any scale, and only a click is a spot
            spacing = _TRAIL_KNOTS / metres_per_unit(self.terrain.size)
            pieces = min(round(run[-1] / spacing + 0.3), len(stroke) - 1, _MOST_TRAIL_PIECES)
        at = np.linspace(0, run[-1], pieces + 1)
        return self._fitted(kind, np.column_stack([np.interp(at, run, xs) for xs in stroke.T]))

    def _fitted(self, kind: str, places: Array) -> Guide:
        start = _STARTS[kind]
        unit = 1 / metres_per_unit(self.terrain.size) if start.in_metres else self.terrain.size
        radius = unit * (start.path_radius if len(places) > 1 else start.spot_radius)
        line = np.linspace(-1, 1, 15)
        square = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
        around = places[:, None] + radius * square[np.hypot(*square.T) <= 1]
        levels = np.quantile(self._under(around), start.quantile, axis=1)
        if kind in ("lake", "plateau"):
            levels[:] = np.median(levels)
        elif kind == "canyon" and len(places) > 1:  # its river must fall all the way
            levels = np.linspace(levels[0], levels[-1], len(levels))
        elif kind == "canyon":
            levels -= DEPTH * radius
        levels[1:-1] = (levels[:-2] + 2 * levels[1:-1] + levels[2:]) / 4  # an even gradient
        levels += start.lift * self.terrain.height + start.rise * radius
        points = np.column_stack([places, levels])
        return Guide(kind, points.tolist(), radius, start.bank)
