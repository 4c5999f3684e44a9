"""Strews ground cover around a focus.

The noise's hash decides all about a cell, so what lies there doesn't change when the focus moves.
The focus only decides which cells are filled, and how finely.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from ..arrays import Array, blocks, smoothstep
from ..noise.lattice import Hash, fold_seed
from ..scenery.focus import Focus
from ..scenery.ground import Ground
from ..steps import Steps
from ..terrain import Terrain
from ..terrain.metres import metres_per_unit
from .designs import numbers_of
from .floras import Flora
from .footing import Footing, footing
from .kinds import KINDS, Habit, Stratum
from .outlook import Outlook, affordable, parts_of
from .plots import Plots, survey
from .tiers import TIERS, Tier

FINE_WITHIN = 22
"""The distance, in its own lengths, within which a single thing has its fine model."""

TRODDEN = 0.6
"""Nothing reaches onto ground that is more paved than this."""

CRAG_BACKING = 0.6
"""The least rise of the ground behind a crag. On a rim or a crest it would stand free."""

ROOM = 1.8
"""A single thing lies at least so many of its own lengths from a camera."""

PATCH_SHADES, STONE_SHADES = 0.1, 0.3
"""How far patches and single things stray from the land's brightness."""

WET_STONE = 0.5
"""The brightness of a stone that water has soaked."""

ASHEN = 0.3
"""The brightness of a volcano's stones, beside the land's own."""

_SALT = 2000
"""Keeps these cells' chances apart from those of the trees."""


class _Roll(IntEnum):
    """The random numbers that a cell has."""

    X = 0
    Y = 1
    RANK = 2
    KIND = 3
    SIZE = 4
    TURN = 5
    VARIANT = 6
    SHADE = 7
    ID = 8
    HEIGHT = 9


_Dice = Callable[[_Roll], Array]


@dataclass(frozen=True, eq=False)
class Cover:
    """One row in each array for every patch or single thing, in the terrain's space and units."""

    position: Array
    id: Array
    design: Array
    """An index into `DESIGNS`."""
    habit: Array
    x_axis: Array
    y_axis: Array
    z_axis: Array
    """Where a step of one metre along each of its model's axes goes."""
    radius: Array
    """How far it reaches over the ground."""
    shade: Array
    patches: Array
    """The land's smooth, broad and ragged noise."""
    layers: Array
    """The opacity of the land's growth, band and forest."""
    snows: Array
    """The opacity of fallen snow and of old snow, and 1 if it is dry enough for snow to lie on."""


def strew(
    terrain: Terrain, flora: Flora, ground: Ground, focus: Focus, reach: float = 1
) -> Steps[tuple[Cover | None, float]]:
    """All the cover that a focus needs, or None if that is none. `reach` scales how far it goes.

    Also gives the share of that reach which a long move of the camera has left.
    """
    tiers = [tier for tier in TIERS if flora.kinds_in(tier.stratum)]
    if not tiers or reach <= 0:
        return None, 1
    outlook = Outlook(focus, ground, 1 / metres_per_unit(terrain.size), reach)
    outlook, needed = yield from affordable(outlook, tiers)
    found = []
    for done, (tier, pairs) in enumerate(zip(tiers, needed, strict=True)):
        for batch in blocks(len(pairs), 2000):
            yield done / len(tiers)
            found.append(_filled(terrain, flora, outlook, tier, *parts_of(pairs[batch]).T))
    covers = [cover for cover in found if cover]
    arrays = (np.concatenate([getattr(c, f.name) for c in covers]) for f in fields(Cover))
    return Cover(*arrays) if covers else None, outlook.reach / reach


def _dice(seed: int, tier: Tier, columns: Array, rows: Array) -> _Dice:
    lattice, salt = Hash(fold_seed(seed)), _SALT + TIERS.index(tier) * 16
    return lambda roll: lattice.at([columns, rows, np.array([salt + roll]), np.zeros(1, int)])


def _filled(
    terrain: Terrain, flora: Flora, outlook: Outlook, tier: Tier, columns: Array, rows: Array
) -> Cover | None:
    """What lies in some cells of a tier."""
    ground, metre = outlook.ground, outlook.metre
    dice = _dice(terrain.noise.seed, tier, columns, rows)
    x = (columns + dice(_Roll.X) * tier.jitter) * (tier.spacing * metre)
    y = (rows + dice(_Roll.Y) * tier.jitter) * (tier.spacing * metre)
    remoteness = outlook.remoteness(x, y, tier.margin)
    present = (dice(_Roll.RANK) < tier.presence(remoteness)) & ground.holds(x, y)
    if not present.any():
        return None
    x, y, remoteness = x[present], y[present], remoteness[present]
    dice = _dice(terrain.noise.seed, tier, columns[present], rows[present])

    plots, names = survey(terrain, ground, x, y), flora.kinds_in(tier.stratum)
    chances = np.cumsum([KINDS[name].chance(plots) * flora.amounts[name] for name in names], axis=0)
    roll = dice(_Roll.KIND) * np.maximum(chances[-1], 1)
    kind = (roll >= chances[:-1]).sum(axis=0)
    habit = np.array([KINDS[name].habit for name in names])[kind]
    scales = _scales(tier, plots, habit, dice, remoteness)
    scales *= np.array([KINDS[name].size for name in names])[kind, None]
    radius = tier.footprint * scales[:, 0] * metre
    feet = footing(ground, x, y, radius)
    kept = (roll < chances[-1]) & (feet.paved < TRODDEN)
    kept &= outlook.focus.distance(x, y, feet.z) > _room(tier, names, kind, scales) * metre
    if tier.stratum is Stratum.CRAGS:
        kept &= feet.backing > CRAG_BACKING
    if not kept.any():
        return None

    axes = _axes(tier, feet, habit, dice(_Roll.TURN) * 2 * np.pi) * scales[..., None] * metre
    coarse = (remoteness > FINE_WITHIN * scales[:, 0]) & (not tier.patch)
    soaked = smoothstep(-0.12, -0.02, plots.depth) * (habit >= Habit.WOOD)
    shade = 1 + (PATCH_SHADES if tier.patch else STONE_SHADES) * (2 * dice(_Roll.SHADE) - 1)
    shade = shade * (1 - (1 - ASHEN) * plots.layers["ash"])
    swatches, layers = plots.swatches, plots.layers
    every = (
        np.column_stack([x, y, feet.z]),
        (dice(_Roll.ID) * 2**24).astype(np.int32) + np.int32(TIERS.index(tier) << 25),
        numbers_of(names, tier, kind, dice(_Roll.VARIANT), coarse),
        habit,
        *np.moveaxis(axes, 1, 0),
        radius,
        shade * (1 - (1 - WET_STONE) * soaked),
        np.column_stack([swatches.smooth, swatches.broad, swatches.ragged]),
        np.column_stack([layers["growth"], layers["band"], layers["forest"]]),
        np.column_stack([*plots.snows, 1 - soaked]),
    )
    return Cover(*(values[kept] for values in every))


def _scales(tier: Tier, plots: Plots, habit: Array, dice: _Dice, remoteness: Array) -> Array:
    """How much each model is scaled along its three axes."""
    small, large = tier.sizes
    width = 1 / (1 / small + dice(_Roll.SIZE) * (1 / large - 1 / small))
    height = 0.8 + 0.4 * dice(_Roll.HEIGHT)
    if not tier.patch:
        return np.column_stack([width, width, width * height])
    vigour = np.clip(height + 0.12 * plots.drifts[4] - plots.point.paved, 0.4, 1.4)
    height = np.where(habit < Habit.LITTER, vigour, 1)
    if tier.is_last:  # it sinks into the land's material
        height = height * (0.4 + 0.6 * tier.presence(remoteness))
    return np.column_stack([width, width, height])


def _room(tier: Tier, names: list[str], kind: Array, scales: Array) -> Array:
    """The metres that things keep from a camera, so that none blocks its view."""
    if tier.patch:
        return np.array([KINDS[name].room for name in names])[kind]
    return ROOM * scales[:, 0]


def _axes(tier: Tier, feet: Footing, habit: Array, turn: Array) -> Array:
    if tier.stratum is Stratum.CRAGS:
        return feet.upright(turn)
    return np.where((habit < Habit.LITTER)[:, None, None], feet.rooted(turn), feet.lying(turn))
