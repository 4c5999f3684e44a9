"""The kinds of ground cover that each sort of country has, and how plentiful each is there."""

from collections.abc import Mapping
from dataclasses import dataclass

from .kinds import KINDS, Stratum


@dataclass(frozen=True)
class Flora:
    """Each of `amounts` scales the chance of the kind of that name."""

    amounts: Mapping[str, float]
    lichen: float = 0
    """How much of its stone and dead wood is grown over, from 0 to 1."""

    def kinds_in(self, stratum: Stratum) -> list[str]:
        """The names of those of its kinds that compete for a stratum's cells."""
        return [name for name in self.amounts if KINDS[name].stratum is stratum]


def _all(*names: str) -> dict[str, float]:
    return dict.fromkeys(names, 1)


_STONES = _all("shingle", "rubble", "cobble", "shard", "field stone", "river stone", "block")
_STONES |= _all("boulder", "split boulder")
_WOODS = _all("moss", "litter", "fern", "log", "bough", "stump", "driftwood")
_GREEN = _STONES | _WOODS | _all("turf", "rushes", "beach grass", "buttress")
_MEADOW = _GREEN | _all("meadow grass", "tall grass")
_STONY_BEACH = _all("beach shingle", "beach turf", "beach cobble")
_SANDY_BEACH = _all("wrack", "pebble", "stranded wood")
_FLOWERS = _all("daisies", "buttercups", "harebells", "willowherb")
_CROPS = _all("wheat", "barley", "greens", "stubble", "poppies")

FLORAS: Mapping[str, Flora] = {
    "alpine": Flora(
        _MEADOW | _STONY_BEACH | _FLOWERS | {"bilberry": 0.7, "tussock": 0.4, "reeds": 1}, 0.7
    ),
    "lowland": Flora(
        _MEADOW | _FLOWERS | {"reeds": 1, "moss": 0.4, "field stone": 0.2, "boulder": 0.25}, 0.6
    ),
    "taiga": Flora(
        _MEADOW
        | _STONY_BEACH
        | _all("bilberry", "willowherb", "cotton grass", "tussock")
        | {"heather": 0.3, "buttercups": 0.5, "harebells": 0.5, "reeds": 0.8, "moss": 1.6},
        1,
    ),
    "heath": Flora(
        _GREEN
        | _STONY_BEACH
        | _all("moor grass", "heather", "bracken", "cotton grass", "bilberry")
        | {"tussock": 1.6, "rushes": 1.6, "harebells": 0.2, "reeds": 0.6},
        1,
    ),
    "scrub": Flora(
        _STONES
        | _all("dry grass", "dry tuft", "sagebrush", "yucca", "grit", "ledges")
        | {"field stone": 3, "shingle": 0.5, "driftwood": 0.5}
    ),
    "dune": Flora({"dry tuft": 0.06}),
    "jungle": Flora(
        _MEADOW
        | _SANDY_BEACH
        | _all("taro", "beach vine")
        | {"fern": 1.5, "moss": 0.3, "field stone": 0.1, "boulder": 0.2, "beach grass": 0.2},
        0.5,
    ),
    "clifftop": Flora(
        _GREEN
        | _SANDY_BEACH
        | _all("meadow grass", "marram", "thrift", "beach cobble")
        | {"heather": 0.4, "bracken": 0.6, "daisies": 0.4, "tussock": 0.8, "buttress": 0.3},
        0.8,
    ),
    "desert floor": Flora(_all("grit") | {"field stone": 2, "dry tuft": 0.2}),
    "pasture": Flora(
        _MEADOW
        | _FLOWERS
        | _CROPS
        | {"reeds": 0.4, "cobble": 0.15, "river stone": 0.05}
        | {"field stone": 0, "boulder": 0, "split boulder": 0},
        0.6,
    ),
    "none": Flora({}),
}
