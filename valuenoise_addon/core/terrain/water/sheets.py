"""Pieces of the water's surface, and what the water's material reads at each of their points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array
from ..terrain import Terrain

CLEAR_DEPTH = 0.0016
"""The share of Height in which water hides all but 1/e of its bed."""

DARK_DEPTH = 0.035
"""The share of Height in which its colour goes most of the way from shallow to deep."""

MODEL_SIDE = 4000
"""Ripples are laid out in metres, as if every terrain had this side."""

STREAKS = 0.65
"""On a river they are drawn out along the current by the inverse of this."""


@dataclass(frozen=True)
class WaterKind:
    """A kind of water. Its colours are the Water colour times `shallow` and `deep`."""

    shallow: tuple[float, float, float]
    deep: tuple[float, float, float]
    chop: float
    is_sea: bool = False


SEA = WaterKind((1.1, 1.1, 1.1), (0.08, 0.2, 0.4), chop=1, is_sea=True)
LAKE = WaterKind((0.6, 0.7, 0.5), (0.09, 0.22, 0.25), chop=0.3)
RIVER = WaterKind((0.6, 0.8, 0.7), LAKE.deep, chop=1.2)


@dataclass(frozen=True, eq=False)
class WaterMesh:
    """Points in the terrain's own space, the four of each face, and the points' attributes."""

    points: Array
    faces: Array
    fields: Mapping[str, Array]

    @classmethod
    def joined(cls, sheets: Sequence["WaterMesh"]) -> "WaterMesh":
        """One sheet of several, of which there must be one at least. A missing field is 0."""
        known = {name: values for sheet in sheets for name, values in sheet.fields.items()}
        starts = np.cumsum([0, *(len(sheet.points) for sheet in sheets)])
        faces = [sheet.faces + start for sheet, start in zip(sheets, starts, strict=False)]
        return cls(
            np.concatenate([sheet.points for sheet in sheets], dtype=np.float32),
            np.concatenate(faces).astype(np.int32),
            {name: np.concatenate([s._field(name, known[name]) for s in sheets]) for name in known},
        )

    def _field(self, name: str, like: Array) -> Array:
        return self.fields.get(name, np.zeros((len(self.points), *like.shape[1:]), like.dtype))


def water_fields(
    terrain: Terrain, points: Array, depth: Array, body: WaterKind = SEA
) -> dict[str, Array]:
    """The attributes of calm, open water. `depth` is in scene units, and negative under a bank.

    None of them depends on the terrain's size, so one material gives every terrain the same look.
    """
    share = _share(terrain, depth)
    ripples = np.zeros((len(points), 3), np.float32)
    ripples[:, :2] = points[:, :2] * (MODEL_SIDE / terrain.size)
    return {
        "Color": water_color(terrain, depth, body),
        "depth": share / np.float32(CLEAR_DEPTH),
        "ripples": ripples,
        "chop": np.full_like(share, body.chop),
        "sea": np.full_like(share, body.is_sea),
        "foam": np.zeros_like(share),
        "fade": np.zeros_like(share),
    }


def water_color(terrain: Terrain, depth: Array, body: WaterKind = SEA) -> Array:
    """Linear RGBA of water that is so deep. The material finds its own, finer, opacity."""
    share = _share(terrain, depth)
    light = portable.exp(np.maximum(share, 0) * np.float32(-1 / DARK_DEPTH))
    color = np.empty((*depth.shape, 4), np.float32)
    for channel, tints in enumerate(zip(body.shallow, body.deep, strict=True)):
        shallow, deep = np.minimum(np.multiply(tints, terrain.surface.river_color[channel]), 1)
        color[..., channel] = float(deep) + float(shallow - deep) * light
    color[..., 3] = np.clip(0.4 + share * np.float32(0.3 / CLEAR_DEPTH), 0, 1)
    return color


def _share(terrain: Terrain, depth: Array) -> Array:
    return (depth / max(terrain.height, 1e-9 * terrain.size)).astype(np.float32)
