"""The outlines of single plants and stones: what they cover of a view, and where they shade."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import portable
from ..arrays import Array
from ..plants.species import FORMS, SPECIES
from .scatter import KINDS
from .sight import BEARINGS, Panorama

TIERS = 16
"""The heights at which an outline has a width."""

BARE = 0.15
"""The share of its outline that a dead crown fills."""

STONE_RADIUS = 1.45
"""At the ground, as a share of a boulder's height."""


@cache
def _profiles() -> Array:
    """Radii as shares of the height, by species, form and tier. The last species is a boulder."""
    up = (np.arange(TIERS) + 0.5) / TIERS
    table = np.tile(STONE_RADIUS * np.sqrt(1 - up * up), (len(SPECIES) + 1, len(FORMS), 1))
    for by_form, species in zip(table, SPECIES.values(), strict=False):
        crown = species.crown
        along = (up - crown.base) / (1 - crown.base)
        below = np.sqrt(np.clip(along / max(crown.widest, 1e-3), 0, 1))
        past = np.clip((along - crown.widest) / max(1 - crown.widest, 1e-3), 0, 1)
        above = portable.power(1 - portable.power(past, crown.fullness), 1 / crown.fullness)
        for radii, form in zip(by_form, FORMS.values(), strict=True):
            leafy = crown.radius * form.spread * below * above * (along >= form.shed)
            radii[:] = np.maximum(leafy * (1 if form.alive else BARE), species.trunk.radius)
    return table


@dataclass(frozen=True, eq=False)
class Silhouettes:
    """One value in each array for a plant or a stone. Lengths are in real metres."""

    x: Array
    y: Array
    z: Array
    height: Array
    kind: Array
    species: Array
    form: Array

    def only(self, chosen: Array) -> "Silhouettes":
        """Some of them."""
        return Silhouettes(*(values[chosen] for values in vars(self).values()))

    def trees(self) -> "Silhouettes":
        """Without the shrubs and stones."""
        return self.only(self.kind < KINDS.index("shrub"))

    def around(self, place: Array, metres: float) -> "Silhouettes":
        """Those within a distance of a place."""
        return self.only(np.hypot(self.x - place[0], self.y - place[1]) < metres)

    def _offsets(self, places: Array) -> tuple[Array, Array, Array]:
        """How far east, north and away each one stands, from each of some places (n, 2)."""
        east, north = (
            own.astype(np.float32) - at.astype(np.float32)[:, None]
            for own, at in zip((self.x, self.y), places.T, strict=False)
        )
        return east, north, np.sqrt(east * east + north * north)

    def radius(self, which: Array, level: Array) -> Array:
        """How far some of them reach from their middles, at a level above the sea."""
        up = (level - self.z[which]) / self.height[which]
        tier = np.clip(up * TIERS, 0, TIERS - 1).astype(np.intp)
        shares = _profiles()[self.species[which], self.form[which], tier]
        return np.asarray(shares * self.height[which] * (up >= 0) * (up < 1))

    def gaps(self, eyes: Array) -> Array:
        """The metres in plan from each eye to the nearest crown or stone."""
        reach = _profiles().max(axis=-1)[self.species, self.form] * self.height
        return np.asarray((self._offsets(eyes)[2] - reach).min(axis=1, initial=np.inf))

    def cover(
        self, eyes: Array, tangents: Array, span: tuple[float, float], ground: Panorama | None
    ) -> Array:
        """The share that those within a span of distances cover, by tangent, eye and bearing.

        What lies behind the `ground` is left out.
        """
        east, north, away = self._offsets(eyes)
        eye, plant = pairs = np.nonzero((away > span[0]) & (away <= span[1]))
        away, per_radian = away[pairs], BEARINGS / math.tau
        ray = portable.arctan2(east[pairs], north[pairs]) * per_radian + 0.5
        radii = self.radius(plant, eyes[eye, 2] + tangents[:, None] * away)
        if ground:
            step = np.maximum(np.searchsorted(ground.distance, away) - 2, 0)
            radii *= tangents[:, None] > ground.horizon[step, eye, np.floor(ray).astype(np.intp)]
        row, pair = np.nonzero(radii)
        half = np.minimum(radii[row, pair] / away[pair], 1) * per_radian
        # Each adds 1 where it starts and takes it away where it ends, on a strip of two turns.
        first, shape = (row * len(eyes) + eye[pair]) * 2 * BEARINGS, (len(tangents), len(eyes))
        changes = np.zeros(math.prod(shape) * 2 * BEARINGS)
        for sign in (1, -1):
            whole, part = np.divmod(ray[pair] - sign * half + BEARINGS, 1)
            for offset, share in enumerate((1 - part, part)):
                at = first + whole.astype(np.intp) + offset
                changes += sign * np.bincount(at, share, len(changes))
        depth = changes.reshape(*shape, -1).cumsum(axis=-1).reshape(*shape, 2, -1).sum(axis=2)
        return np.asarray(depth.clip(0, 1), np.float32)

    def shade(self, places: Array, bearing: float, rise: float) -> Array:
        """Whether any of them hides a sun of this bearing and tangent from places (3, n)."""
        east, north, _ = self._offsets(places.T)
        ahead = east * math.sin(bearing) + north * math.cos(bearing)
        aside = abs(east * math.cos(bearing) - north * math.sin(bearing))
        place, plant = pairs = np.nonzero((ahead > 0) & (aside < self.height))
        hit = aside[pairs] < self.radius(plant, places[2, place] + ahead[pairs] * rise)
        return np.bincount(place[hit], minlength=places.shape[1]) > 0
