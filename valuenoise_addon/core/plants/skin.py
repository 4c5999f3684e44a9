"""Faces for stems and for leaves."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .. import portable
from ..arrays import Array, smoothstep
from .stems import Stems, cross, norm, unit

FOLD = 0.3
"""How far a leaf's edges stand above its midrib, as a share of their distance from it."""


@dataclass(frozen=True, eq=False)
class Skin:
    """A mesh, with a `tone` from 0 to 1 at each vertex.

    On wood that is how young it is. On a leaf it is how pale: a half gives its species' colour.
    """

    vertices: Array
    faces: Array
    """Four vertices each. A triangle repeats its last."""
    tone: Array

    @classmethod
    def joined(cls, skins: Iterable["Skin"]) -> "Skin":
        """Any number of meshes as one."""
        parts = [cls(np.empty((0, 3)), np.empty((0, 4), int), np.empty(0)), *skins]
        firsts = np.cumsum([0, *(len(part.vertices) for part in parts)])
        return cls(
            np.concatenate([part.vertices for part in parts]),
            np.concatenate([p.faces + first for p, first in zip(parts, firsts, strict=False)]),
            np.concatenate([part.tone for part in parts]),
        )

    @classmethod
    def repeated(cls, vertices: Array, faces: Array, tone: Array) -> "Skin":
        """Pieces whose `vertices` are shaped (pieces, corners, 3), all with the same faces."""
        count, corners, _ = vertices.shape
        every = faces + (np.arange(count) * corners)[:, None, None]
        tones = np.broadcast_to(tone, (count, corners))
        return cls(vertices.reshape(-1, 3), every.reshape(-1, 4), tones.ravel())


@dataclass(frozen=True, eq=False)
class Cards:
    """Flat things, such as leaves. `along` and `across` span each one's length and width."""

    centre: Array
    along: Array
    across: Array
    tone: Array

    @property
    def areas(self) -> Array:
        """Those of the triangles that `triangles` makes."""
        areas: Array = norm(self.along) * norm(self.across) / 2
        return areas

    def triangles(self) -> Skin:
        """Each card as one triangle, which points along it."""
        base = self.centre - self.along / 3
        corners = [base - self.across / 2, base + self.along, base + self.across / 2]
        return Skin.repeated(
            np.stack(corners, axis=1), np.array([[0, 1, 2, 2]]), self.tone[:, None]
        )

    def leaves(self, outline: tuple[float, ...]) -> Skin:
        """Each card as a folded leaf of the same area, with these widths between its ends."""
        if not outline:
            return self.triangles()
        widths = np.array([0, *outline, 0]) / (2 * filled(outline))
        steps = np.linspace(-1 / 3, 2 / 3, len(widths))
        x = np.concatenate([steps, steps[-2:0:-1], [1 / 6]])[:, None]
        y = np.concatenate([-widths, widths[-2:0:-1], [0]])[:, None] / 2
        normal = cross(unit(self.along), self.across)[:, None]
        vertices = self.along[:, None] * x + self.across[:, None] * y + normal * abs(y) * FOLD
        rim = np.arange(len(x) - 1)
        corners = [rim, np.roll(rim, -1), np.roll(rim, -2), np.full_like(rim, len(rim))]
        fan = np.roll(np.stack(corners, axis=-1)[::2], -1, axis=1)  # split from the middle
        return Skin.repeated(vertices + self.centre[:, None], fan, self.tone[:, None])


def filled(outline: tuple[float, ...]) -> float:
    """The share of its length times its width that a leaf with this outline covers."""
    return sum(outline) / (len(outline) + 1) if outline else 0.5


def tubes(stems: Stems, sides: int, matures: float) -> Skin:
    """A tube round each stem. Wood looks young where its radius is less than `matures`."""
    count, points, _ = stems.paths.shape
    heading = unit(np.gradient(stems.paths, axis=1))
    # Rings are squared to the axis that their stem is furthest from, so that they don't twist.
    askew = np.eye(3)[np.abs(heading).max(axis=1).argmin(axis=-1)][:, None]
    side = unit(cross(heading, askew))
    turn = (np.arange(sides) * math.tau / sides)[:, None]
    out = side[:, :, None] * portable.cos(turn) + cross(heading, side)[:, :, None] * portable.sin(
        turn
    )
    as_wide = math.pi / (sides * math.sin(math.pi / sides))  # as the round stem, on average
    rings = stems.paths[:, :, None] + out * (stems.radii * as_wide)[:, :, None, None]
    here = np.arange((points - 1) * sides).reshape(-1, sides)
    beside = np.roll(here, -1, axis=1)
    faces = np.stack([here, beside, beside + sides, here + sides], axis=-1)
    tone = np.repeat(smoothstep(matures, matures * 0.5, stems.radii), sides, axis=1)
    return Skin.repeated(rings.reshape(count, points * sides, 3), faces.reshape(-1, 4), tone)
