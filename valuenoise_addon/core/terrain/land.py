"""The result of a build: heights, water, and the masks that materials and exports read."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays import Array
from .stage import Fields

T = TypeVar("T")

MASK = "mask "
"""A window's field whose name starts with this becomes one of the land's masks."""

SHAPE_MASKS, EROSION_MASKS = ("height", "slope", "curvature"), ("flow", "wear", "sediment")

_DRY = np.empty(0, np.float32)


@dataclass(frozen=True, eq=False)
class Land:
    """Each field is float32 and indexed [y, x].

    `heights` are in scene units, and `masks` from 0 to 1. `water` is the height of the sea, the
    lakes and the rivers, and NaN where the land is dry.
    """

    heights: Array
    masks: Mapping[str, Array]
    water: Array = dataclasses.field(default_factory=lambda: _DRY)

    def __post_init__(self) -> None:
        if self.water is _DRY:  # a view of one number, which costs no memory
            dry = np.broadcast_to(np.float32(np.nan), np.shape(self.heights))
            object.__setattr__(self, "water", dry)


def as_masks(*names: str) -> tuple[str, ...]:
    """The names of the fields that hold these masks."""
    return tuple(MASK + name for name in names)


def masks_of(fields: Fields) -> dict[str, Array]:
    """The masks among a window's fields, by their plain names."""
    return {name.removeprefix(MASK): fields[name] for name in fields if name.startswith(MASK)}


def results(fields: Mapping[str, T]) -> dict[str, T]:
    """Those of a window's fields that become part of the land."""
    kept = (name for name in fields if name in ("heights", "water") or name.startswith(MASK))
    return {name: fields[name] for name in kept}


def land_of(fields: Fields) -> Land:
    """The land that a window's last fields describe, in arrays that the caller may change."""
    own = {name: np.require(values, "f", ["C", "W"]) for name, values in results(fields).items()}
    return Land(own["heights"], masks_of(own), own.get("water", _DRY))
