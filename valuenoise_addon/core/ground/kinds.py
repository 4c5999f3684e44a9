"""Every kind of ground cover, where it belongs, and which kinds each flora has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import Protocol

import numpy as np

from ..arrays import Array, smoothstep
from . import crops, herbs, stones, timber
from .models import Model, Random
from .plots import Plots


class Stratum(Enum):
    """Kinds of one stratum compete for the same cells."""

    CARPET = auto()
    HERBS = auto()
    COBBLES = auto()
    BOULDERS = auto()
    TIMBER = auto()
    CRAGS = auto()


class Habit(IntEnum):
    """What a kind is made of, which decides its colour and its seasons. Files hold these."""

    GRAIN = -1
    """A crop that is green in spring. Like all living things, it comes before `LITTER`."""
    GRASS = 0
    STALKS = 1
    """Grass that stands through the snow."""
    FLOWER = 2
    EVERGREEN = 3
    LITTER = 4
    WOOD = 5
    ROCK = 6
    SCREE = 7
    SHINGLE = 8


class Modeller(Protocol):
    """Makes the models of a kind."""

    def model(self, random: Random, radius: float, coarse: bool) -> Model:
        """One that fills a patch of this radius, or else a single thing that is a metre long."""


@dataclass(frozen=True)
class CoverKind:
    """One kind. `chance` is from 0 to 1 for a cell of its stratum, where the kind is plentiful."""

    stratum: Stratum
    habit: Habit
    modeller: Modeller
    chance: Callable[[Plots], Array]
    variants: int = 1
    size: float = 1
    """Scales the size that its stratum gives it."""
    room: float = 0
    """The metres that its patches keep from a camera, if they are tall enough to block the view."""


def _between(value: Array, low: float, high: float, blur: float) -> Array:
    inside: Array = smoothstep(low - blur, low, value) * smoothstep(high + blur, high, value)
    return inside


def _lush(p: Plots) -> Array:
    """Grass grows tall where the land is dark with growth, and short on heights and verges."""
    vigour = p.layers["growth"] * 0.5 + p.drifts[1] * 0.22 + p.drifts[5] * 0.16 - p.point.paved * 4
    lush: Array = vigour + 0.3 - smoothstep(0.6, 1.3, p.altitude) * 0.7 - (1 - p.soil) * 0.6
    return lush


def _sward(low: float, high: float) -> Callable[[Plots], Array]:
    """Grass of a range of lushness. Some of it reaches into the woods."""
    return lambda p: (
        (p.field + p.wood * p.drift(4, 0.25) * 0.6) * _between(_lush(p), low, high, 0.25) * 1.2
    )


def _flowers(drift: int, share: float) -> Callable[[Plots], Array]:
    """Flowers in drifts, with strays between them, as many as spring has."""
    return lambda p: p.field * (p.drift(drift, share) * 0.9 + 0.02)


def _sown(crop: str) -> Callable[[Plots], Array]:
    """A crop fills its fields."""
    return lambda p: (p.soil - p.wood) * p.sown(crop) * 1.2


def _marsh(p: Plots) -> Array:
    """Level ground that is near fresh water, or that water drains through."""
    damp = np.maximum(smoothstep(0.05, 0.25, p.point.wet), smoothstep(0.3, 0.6, p.point.flow))
    marsh: Array = damp * smoothstep(0.3, 0.12, p.point.slope) * (1 - p.salt)
    return marsh


def _watered(p: Plots) -> Array:
    """Where dry country has a little more water."""
    watered: Array = p.layers["growth"] * 0.6 + p.drift(8, 0.35) * 0.6 + _marsh(p)
    return watered


def _reeds(p: Plots) -> Array:
    sheltered = smoothstep(0.22, 0.1, p.point.slope) * smoothstep(0.8, 0.5, p.altitude)
    shallows = _between(p.depth, -0.1, 0.35, 0.15) * (p.point.wet > 0.3) * (1 - p.salt)
    reeds: Array = shallows * sheltered * smoothstep(0.5, 0.9, p.drifts[0] + 0.3 * p.drifts[4])
    return reeds * p.free


def _shore(p: Plots) -> Array:
    """Gravel that water has washed, out to where it is too deep to be seen."""
    washed = np.maximum(p.layers["gravel"], smoothstep(-0.15, 0, p.depth) * (1 - p.layers["rock"]))
    shore: Array = washed * smoothstep(1.2, 0.6, p.depth) * smoothstep(0.2, 0.3, p.point.wet)
    return shore * p.free


def _beach(p: Plots) -> Array:
    """Gravel above the wet shore, which is left as sand where a flora has nothing for it."""
    beach: Array = p.layers["gravel"] * smoothstep(0.3, 0.2, p.point.wet) * p.free
    return beach


def _backshore(p: Plots) -> Array:
    """The top of a sandy beach, where the sand thins out and the first plants hold."""
    thinning = smoothstep(0.98, 0.75, p.point.sand) * (p.point.sand > 0)
    backshore: Array = p.sand * thinning * (p.above_sea > 2)
    return backshore


def _strandline(p: Plots) -> Array:
    """The line on the sand where the highest waves leave what they carry."""
    line: Array = p.sand * _between(p.above_sea + 0.08 * p.drifts[4], 1.05, 1.15, 0.1)
    return line


def _scree(p: Plots) -> Array:
    """Loose stone, which also lodges on bare rock that is not too steep."""
    loose = np.maximum(p.layers["scree"] * (1 - p.layers["rock"]), p.layers["rock"] * 0.07)
    scree: Array = loose * smoothstep(0.82, 0.7, p.point.slope) * p.free * (p.depth < 0.5)
    return scree


def _stony(p: Plots) -> Array:
    """Stones that show through the soil, in fields and more so on slopes."""
    stony: Array = p.soil * (p.drift(7, 0.15) + 0.12) * (0.5 + 1.5 * p.point.slope)
    return stony


def _cliff(p: Plots) -> Array:
    steep = smoothstep(0.5, 0.72, p.point.slope) * (0.35 + 0.65 * p.drift(3, 0.5))
    cliff: Array = p.layers["rock"] * steep * p.free
    return cliff


_S, _H = Stratum, Habit

KINDS: Mapping[str, CoverKind] = {
    "turf": CoverKind(_S.CARPET, _H.GRASS, herbs.TURF, _sward(-9, 0)),
    "meadow grass": CoverKind(_S.CARPET, _H.GRASS, herbs.MEADOW_GRASS, _sward(0.2, 0.5), 2),
    "tall grass": CoverKind(_S.CARPET, _H.GRASS, herbs.TALL_GRASS, _sward(0.7, 9)),
    "moor grass": CoverKind(_S.CARPET, _H.GRASS, herbs.MOOR_GRASS, _sward(0.2, 9)),
    "dry grass": CoverKind(
        _S.CARPET,
        _H.GRASS,
        herbs.DRY_GRASS,
        lambda p: (
            p.soil * ((p.layers["growth"] + 0.3) * p.drift(5, 0.4) + p.point.painted_grass + 0.03)
        ),
    ),
    "wheat": CoverKind(_S.CARPET, _H.GRAIN, crops.WHEAT, _sown("wheat")),
    "barley": CoverKind(_S.CARPET, _H.GRAIN, crops.BARLEY, _sown("barley")),
    "greens": CoverKind(_S.CARPET, _H.EVERGREEN, crops.GREENS, _sown("greens")),
    "stubble": CoverKind(_S.CARPET, _H.LITTER, crops.STUBBLE, _sown("ploughed")),
    "poppies": CoverKind(
        _S.HERBS, _H.FLOWER, crops.POPPIES, lambda p: _sown("barley")(p) * p.drift(4, 0.15) * 0.4
    ),
    "moss": CoverKind(_S.CARPET, _H.EVERGREEN, herbs.MOSS, lambda p: p.wood * p.drift(5, 0.45)),
    "litter": CoverKind(
        _S.CARPET, _H.LITTER, herbs.LITTER, lambda p: p.wood * (1.1 - p.drift(5, 0.45))
    ),
    "shingle": CoverKind(_S.CARPET, _H.SHINGLE, stones.SHINGLE, _shore),
    "beach shingle": CoverKind(
        _S.CARPET, _H.SHINGLE, stones.SHINGLE, lambda p: _beach(p) * (1.1 - 0.8 * p.drift(11, 0.25))
    ),
    "beach turf": CoverKind(
        _S.CARPET, _H.GRASS, herbs.MEADOW_GRASS, lambda p: _beach(p) * p.drift(11, 0.25) * 0.8, 2
    ),
    "rubble": CoverKind(_S.CARPET, _H.SCREE, stones.RUBBLE, lambda p: _scree(p) * 1.3),
    "grit": CoverKind(
        _S.CARPET, _H.SCREE, stones.GRIT, lambda p: p.soil * (0.15 + 0.6 * p.drift(7, 0.4))
    ),
    "tussock": CoverKind(
        _S.HERBS, _H.STALKS, herbs.TUSSOCK, lambda p: p.field * (p.drift(9, 0.25) * 0.3 + 0.02)
    ),
    "beach grass": CoverKind(
        _S.HERBS, _H.STALKS, herbs.TUSSOCK, lambda p: _beach(p) * (p.drift(11, 0.3) * 0.35 + 0.01)
    ),
    "rushes": CoverKind(
        _S.HERBS, _H.STALKS, herbs.RUSHES, lambda p: p.field * _marsh(p) * p.drift(8, 0.3) * 0.35
    ),
    "reeds": CoverKind(_S.HERBS, _H.STALKS, herbs.REEDS, _reeds, room=5),
    "dry tuft": CoverKind(
        _S.HERBS,
        _H.STALKS,
        herbs.DRY_TUFT,
        lambda p: (p.soil + 0.2 * _scree(p)) * (0.04 + 0.22 * _watered(p)),
        2,
    ),
    "sagebrush": CoverKind(
        _S.HERBS, _H.EVERGREEN, herbs.SAGEBRUSH, lambda p: p.soil * (0.02 + 0.07 * _watered(p)), 2
    ),
    "yucca": CoverKind(
        _S.HERBS, _H.EVERGREEN, herbs.YUCCA, lambda p: p.soil * p.drift(2, 0.3) * 0.02
    ),
    "fern": CoverKind(
        _S.HERBS, _H.GRASS, herbs.FERN, lambda p: p.wood * (p.drift(1, 0.4) * 0.5 + 0.03)
    ),
    "bracken": CoverKind(
        _S.HERBS,
        _H.GRASS,
        herbs.FERN,
        lambda p: p.field * p.drift(0, 0.12) * smoothstep(0.1, 0.25, p.point.slope),
    ),
    "bilberry": CoverKind(
        _S.HERBS, _H.GRASS, herbs.BILBERRY, lambda p: p.wood * p.drift(10, 0.4) * 0.7
    ),
    "heather": CoverKind(
        _S.HERBS,
        _H.EVERGREEN,
        herbs.HEATHER,
        lambda p: p.field * (1 - _marsh(p)) * p.drift(13, 0.2 + 0.4 * p.layers["growth"]) * 1.5,
    ),
    "daisies": CoverKind(_S.HERBS, _H.FLOWER, herbs.DAISIES, _flowers(7, 0.14)),
    "buttercups": CoverKind(_S.HERBS, _H.FLOWER, herbs.BUTTERCUPS, _flowers(4, 0.18)),
    "harebells": CoverKind(_S.HERBS, _H.FLOWER, herbs.HAREBELLS, _flowers(8, 0.1)),
    "willowherb": CoverKind(
        _S.HERBS, _H.FLOWER, herbs.WILLOWHERB, lambda p: p.field * p.drift(5, 0.03) * 0.9
    ),
    "cotton grass": CoverKind(
        _S.HERBS,
        _H.FLOWER,
        herbs.COTTON_GRASS,
        lambda p: p.field * _marsh(p) * p.drift(7, 0.3) * 0.6,
    ),
    "cobble": CoverKind(
        _S.COBBLES,
        _H.SHINGLE,
        stones.COBBLE,
        lambda p: _shore(p) * (0.15 + 0.6 * p.drift(8, 0.4)),
        2,
    ),
    "beach cobble": CoverKind(_S.COBBLES, _H.SHINGLE, stones.COBBLE, lambda p: _beach(p) * 0.3, 2),
    "shard": CoverKind(
        _S.COBBLES, _H.SCREE, stones.SHARD, lambda p: _scree(p) * (0.4 + 0.6 * p.drift(8, 0.5)), 2
    ),
    "field stone": CoverKind(_S.COBBLES, _H.SCREE, stones.SHARD, lambda p: _stony(p) * 0.04, 2),
    "river stone": CoverKind(
        _S.BOULDERS,
        _H.SHINGLE,
        stones.COBBLE,
        lambda p: _shore(p) * _between(p.depth, -0.2, 0.7, 0.3) * (0.06 + 0.4 * p.drift(2, 0.3)),
        2,
    ),
    "block": CoverKind(
        _S.BOULDERS, _H.SCREE, stones.SHARD, lambda p: _scree(p) * (0.15 + 0.6 * p.drift(8, 0.4)), 2
    ),
    "boulder": CoverKind(_S.BOULDERS, _H.ROCK, stones.BOULDER, lambda p: _stony(p) * 0.045, 2),
    "split boulder": CoverKind(
        _S.BOULDERS, _H.ROCK, stones.SPLIT_BOULDER, lambda p: _stony(p) * 0.008, size=1.6
    ),
    "log": CoverKind(_S.TIMBER, _H.WOOD, timber.LOG, lambda p: p.wood * 0.07, size=4),
    "bough": CoverKind(_S.TIMBER, _H.WOOD, timber.BOUGH, lambda p: p.wood * 0.6, 2),
    "stump": CoverKind(_S.TIMBER, _H.WOOD, timber.STUMP, lambda p: p.wood * 0.025, size=0.28),
    "driftwood": CoverKind(
        _S.TIMBER,
        _H.WOOD,
        timber.DRIFTWOOD,
        lambda p: _shore(p) * _between(p.depth, -0.5, -0.1, 0.1) * 0.08,
    ),
    "buttress": CoverKind(_S.CRAGS, _H.ROCK, stones.BUTTRESS, _cliff, 2),
    "ledges": CoverKind(_S.CRAGS, _H.ROCK, stones.LEDGES, _cliff, 2),
    "taro": CoverKind(
        _S.HERBS, _H.GRASS, herbs.TARO, lambda p: p.soil * (p.drift(10, 0.3) * 0.3 + 0.02), room=2.5
    ),
    "beach vine": CoverKind(
        _S.HERBS, _H.EVERGREEN, herbs.BEACH_VINE, lambda p: _backshore(p) * p.drift(5, 0.55), 2
    ),
    "marram": CoverKind(
        _S.HERBS, _H.STALKS, herbs.MARRAM, lambda p: _backshore(p) * (p.drift(5, 0.4) * 0.7 + 0.03)
    ),
    "thrift": CoverKind(_S.HERBS, _H.FLOWER, herbs.THRIFT, _flowers(5, 0.2)),
    "wrack": CoverKind(
        _S.CARPET, _H.EVERGREEN, herbs.WRACK, lambda p: _strandline(p) * p.drift(7, 0.5) * 0.8
    ),
    "pebble": CoverKind(
        _S.COBBLES, _H.SHINGLE, stones.COBBLE, lambda p: p.sand * p.drift(8, 0.1) * 0.06, 2, 0.5
    ),
    "stranded wood": CoverKind(
        _S.TIMBER, _H.WOOD, timber.DRIFTWOOD, lambda p: p.sand * (p.above_sea > 1) * 0.03
    ),
}
