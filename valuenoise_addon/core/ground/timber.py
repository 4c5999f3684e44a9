"""Dead wood: fallen trunks, fallen boughs and stumps."""

from dataclasses import dataclass

import numpy as np

from .. import portable
from ..arrays import Array
from ..terrain.rings.patch import quads
from .models import UP, Model, Random, joined, linear, plain, unit

BARK, HEARTWOOD, BLEACHED = "#5c4e40", "#94764e", "#9c9484"


@dataclass(frozen=True)
class Timber:
    """A broken stem, a metre long. It lies along x, or stands if it is `upright`."""

    radii: tuple[float, float]
    """At its foot and at its other end."""
    branches: int
    branch_length: float
    crookedness: float
    color: str = BARK
    upright: bool = False

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """The stem and its branches, whose size doesn't depend on the `radius` of their patch."""
        shares = np.linspace(0, 1, 9)
        axis = UP if self.upright else np.array([1.0, 0, 0])
        start = -0.15 * UP if self.upright else np.array([-0.5, 0, 0.55 * self.radii[0]])
        bends = np.cumsum(random.normal(0, self.crookedness, (len(shares), 3)), axis=0)
        path = start + np.outer(shares, axis) + bends * (1, 1, 0.25)
        flare = 1 + (0.9 if self.upright else 0.3) * np.maximum(1 - 2.2 * shares, 0) ** 2
        radii = np.interp(shares, (0, 1), self.radii) * flare
        limbs = []
        for knot in random.integers(2, len(shares) - 1, self.branches):
            heading = unit(0.6 * axis + random.normal(size=3) * (0.2, 1, 0.4) + 0.3 * UP)
            steps = heading + random.normal(0, 0.22, (4, 3))
            length = self.branch_length * random.uniform(0.3, 1)
            limb = path[knot] + (np.cumsum(steps, axis=0) - steps[0]) * length / 3
            limbs.append((limb, np.linspace(1, 0.4, 4) * min(0.7 * radii[knot], 0.007)))
        stem = _tube(random, path, radii, 6 if coarse else 14, self.color)
        return joined([stem, *(_tube(random, *limb, 4, self.color) for limb in limbs)])


def _tube(random: Random, path: Array, radii: Array, sides: int, color: str) -> Model:
    """A fluted tube with splintered ends, which show the wood inside."""
    axis = unit(path[-1] - path[0])
    across = unit(np.cross(axis, (0.3, 0.9, 0.2)))
    turns = np.arange(sides)[:, None] * (2 * np.pi / sides)
    ring = across * portable.cos(turns) + np.cross(axis, across) * portable.sin(turns)
    flutes = random.uniform(0.86, 1.14, (sides, 1)) + random.normal(0, 0.03, (len(path), sides, 1))
    rings = path[:, None] + ring * flutes * radii[:, None, None]
    ends = []
    for end, outward in ((0, -axis), (-1, axis)):
        rings[end] += outward * radii[end] * random.random((sides, 1)) ** 2 * 1.5
        splinters = random.random((sides, 1)) ** 2 * radii[end]
        inner = path[end] + (rings[end] - path[end]) * 0.7 + outward * splinters
        ends.append(np.stack([inner, np.broadcast_to(path[end], inner.shape)]))
    points = np.concatenate([ends[0][::-1], rings, ends[1]]).reshape(-1, 3)
    numbers = np.arange(len(points)).reshape(-1, sides)
    tube = plain(points, quads(np.hstack([numbers, numbers[:, :1]])).reshape(-1, 4), color, 0)
    tube.colors[: 2 * sides, :3] = tube.colors[-2 * sides :, :3] = linear(HEARTWOOD)
    return tube


LOG = Timber((0.028, 0.017), 9, 0.13, 0.004)
BOUGH = Timber((0.016, 0.006), 6, 0.4, 0.025)
DRIFTWOOD = Timber((0.03, 0.012), 3, 0.25, 0.025, BLEACHED)
STUMP = Timber((0.42, 0.36), 0, 0, 0.008, upright=True)
