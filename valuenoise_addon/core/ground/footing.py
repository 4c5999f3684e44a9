"""How a model is set on the ground."""

from dataclasses import dataclass

import numpy as np

from .. import portable
from ..arrays import Array
from ..scenery.ground import Ground
from .models import UP, level, unit

STEEPEST_FIT = 1.6
"""The most rise per metre that a plant or a loose stone follows."""

PLANT_LEAN = 0.35
"""How far plants lean from the vertical towards the ground's normal."""

CRAG_TURN = 0.04
"""The share of a full turn by which crags differ from facing downhill."""

CRAG_LEAN = 0.55
"""At 1 a crag's face lies along the slope, and at 0 it is sheer."""

_RIM = np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[..., None]


@dataclass(frozen=True, eq=False)
class Footing:
    """The ground under some things. Each method gives their x, y and z axes, shaped (n, 3, 3)."""

    z: Array
    rise: Array
    """Along x and y, shaped (n, 2)."""
    paved: Array
    """The most that is under any part of it."""
    backing: Array
    """How far the ground rises from its middle to its rim at the most, over its radius."""

    def rooted(self, turn: Array) -> Array:
        """Sheared, so that a patch's foot lies on the slope while its plants grow upwards."""
        up = unit(UP + PLANT_LEAN * (self._normal() - UP))
        return np.stack([self._along(turn), self._along(turn + np.pi / 2), up], axis=1)

    def lying(self, turn: Array) -> Array:
        """Tipped to the slope, which keeps a stone's shape."""
        length, normal = unit(self._along(turn)), self._normal()
        return np.stack([length, np.cross(normal, length), normal], axis=1)

    def upright(self, turn: Array) -> Array:
        """With level beds, facing downhill, and leaning back into the slope."""
        turn = portable.arctan2(-self.rise[:, 1], -self.rise[:, 0]) + (turn - np.pi) * CRAG_TURN
        run = self.rise / np.maximum((self.rise**2).sum(axis=1, keepdims=True), 1)
        up = np.column_stack([run * CRAG_LEAN, np.ones(len(run))])
        return np.stack([level(turn), level(turn + np.pi / 2), up], axis=1)

    def _fitted(self) -> Array:
        return self.rise.clip(-STEEPEST_FIT, STEEPEST_FIT)

    def _normal(self) -> Array:
        return unit(np.column_stack([-self._fitted(), np.ones(len(self.rise))]))

    def _along(self, turn: Array) -> Array:
        """A step of one in plan, along the ground."""
        step = level(turn)
        step[:, 2] = (step[:, :2] * self._fitted()).sum(axis=1)
        return step


def footing(ground: Ground, x: Array, y: Array, radius: Array) -> Footing:
    """From the ground at each thing's middle and at four places on its rim."""
    across, along = _RIM * radius
    read = ground.at((x + across).ravel(), (y + along).ravel()).read
    heights, paved = (read(name).reshape(len(across), -1) for name in ("heights", "paved"))
    middle, east, west, north, south = heights
    rise = np.column_stack([east - west, north - south]) / (2 * radius[:, None])
    z = heights.mean(axis=0)
    backing = (heights.max(axis=0) - middle) / radius
    return Footing(z, rise, paved.max(axis=0), backing)
