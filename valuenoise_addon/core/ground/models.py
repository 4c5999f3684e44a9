"""The small meshes that ground cover repeats. Lengths are in metres, and the ground is at z = 0."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from .. import portable
from ..arrays import Array
from ..settings.kinds import Color

Random: TypeAlias = np.random.Generator

UP = np.array([0.0, 0.0, 1.0])

MEADOW, STONE = "#566838", "#7c7c7c"
"""The colours of land on which plants and stones look as they are modelled."""


@dataclass(frozen=True, eq=False)
class Model:
    """Vertices, their colours, and each face's four corners. A triangle names one twice in a row.

    A colour's fourth channel is how far it follows the land, where that differs from the above.
    """

    points: Array
    colors: Array
    faces: Array

    def placed(self, place: Array, scale: Array | float = 1, turn: float = 0) -> "Model":
        """Scaled, then turned about z, then moved."""
        x, y, z = (self.points * scale).T
        cos, sin = portable.cos(turn), portable.sin(turn)
        return replace(self, points=np.stack([x * cos - y * sin, x * sin + y * cos, z], 1) + place)

    def shaded(self, factors: Array | float) -> "Model":
        """With its red, green and blue multiplied."""
        colors = self.colors.copy()
        colors[:, :3] *= factors
        return replace(self, colors=colors)


def joined(models: Iterable[Model]) -> Model:
    """Several models as one."""
    pieces = list(models)
    starts = np.cumsum([0] + [len(piece.points) for piece in pieces[:-1]])
    return Model(
        np.concatenate([piece.points for piece in pieces]),
        np.concatenate([piece.colors for piece in pieces]),
        np.concatenate([piece.faces + start for piece, start in zip(pieces, starts, strict=True)]),
    )


def linear(code: str) -> Array:
    """An sRGB code as linear red, green and blue."""
    return np.array(Color().check("the colour", code))


def plain(points: Array, faces: Array, code: str, follows_land: float) -> Model:
    """A model of one colour."""
    return Model(points, np.tile([*linear(code), follows_land], (len(points), 1)), faces)


def unit(vectors: Array) -> Array:
    """Vectors along the last axis, each made one long."""
    lengths = np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True))
    scaled: Array = vectors / np.maximum(lengths, 1e-12)
    return scaled


def level(turns: Array) -> Array:
    """The horizontal directions at these angles from x."""
    return np.stack([portable.cos(turns), portable.sin(turns), np.zeros_like(turns)], axis=-1)


def in_disc(random: Random, count: int, radius: float) -> Array:
    """Places on the ground that fill a disc evenly, as a sunflower's seeds do, but jittered."""
    rank = np.arange(count) + random.random(count)
    turns = rank * np.pi * (3 - np.sqrt(5)) + random.normal(0, 0.3, count)
    places: Array = level(turns) * (radius * np.sqrt(rank / count))[:, None]
    return places
