"""The inputs of the formulas for the land's cover. Each field is an array or a node's socket."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import ParamSpec, Protocol

import numpy as np

from ...arrays import Field

Tint = tuple[float, float, float]
Named = Mapping[str, Field]
P = ParamSpec("P")

PAINTED = ("painted_rock", "painted_grass", "painted_snow", "painted_sand")
DEPOSITS = ("volcanic", "beds")
MASKS = ("flow", "wear", "sediment", "wet", "forest", "paved", "sand", *DEPOSITS, *PAINTED)
"""The masks of a `SurfacePoint` that a terrain may or may not have."""


def painted(red: Field, green: Field, blue: Field, sandy: Field = 1) -> dict[str, Field]:
    """The masks that a colour of paint stands for. Sand is yellow, which no other strokes mix."""
    sand = np.maximum(red + green - 1, 0) * sandy
    return dict(zip(PAINTED, (red - sand, green - sand, blue, sand), strict=True))


class Brush(Protocol):
    """The operations that arrays and nodes each have a fast way to do."""

    def weigh(self, start: Field, *terms: tuple[Field, Field]) -> Field:
        """Add each (field, weight) to the start."""

    def ramp(self, value: Field, low: float, high: float, gain: Field = 1) -> Field:
        """Go from 0 to 1 as value · gain goes from `low` to `high`, and stay level beyond them."""

    def mix(self, under: Field, over: Field, opacity: Field) -> Field:
        """Lay one colour over another."""

    def tint(self, color: Field, factors: Tint, opacity: Field) -> Field:
        """Multiply a colour's red, green and blue."""

    def apart(self, rule: Callable[P, Named], *given: P.args, **named: P.kwargs) -> Named:
        """Call a formula. On sockets, its nodes get a group of their own."""


@dataclass(frozen=True)
class SurfacePoint:
    """What a place is like. Each mask is from 0 to 1, and 0 where the land has none."""

    height: Field
    slope: Field
    """The sine of the slope's angle."""
    north: Field
    """How far the ground faces north, away from the sun: from -1 to 1."""
    convex: Field
    """From -0.5 in a crease to 0.5 on a crest."""
    flow: Field = 0
    wear: Field = 0
    sediment: Field = 0
    wet: Field = 0
    forest: Field = 0
    paved: Field = 0
    sand: Field = 0
    volcanic: Field = 0
    beds: Field = 0
    painted_rock: Field = 0
    painted_grass: Field = 0
    painted_snow: Field = 0
    painted_sand: Field = 0


@dataclass(frozen=True)
class SwatchValues:
    """The swatches at a place, each about 0. One that is too fine to be seen is just 0."""

    smooth: Field
    broad: Field
    ragged: Field
    edge: float
    """Half the width of an edge, in scores. It is wider where the finer swatches are not read."""
    crag: Field = 0
    """The rock's tone, which is low in its cracks."""
    ledge: Field = 0
    """How much more the rock's facets face the sky than the land does."""
    bedding: float = 0
    """How much the thinnest beds of rock count."""
    stones: Field = 0
    turf: Field = 0
    crop: Field = 0
    """How far `crop_color` hides the ground, on farmland."""
    crop_color: Field = (0, 0, 0)


@dataclass(frozen=True)
class Style:
    """A terrain's settings, as numbers or as a node group's inputs."""

    snow_line: Field
    cliffs: Field
    bands: Field
    detail: Field
    roughness: Field
    sea_level: Field
    relief: Field
    """Height, in the metres that the terrain stands for."""
    rocky_shore: Field
    """1 if the sea has cut the shore, which is then rock wherever it is not sand; or else 0."""
    painted_rivers: Field
    dryness: Field
    """This and the next three are the amounts of a `Season`."""
    freshness: Field
    snowfall: Field
    old_snow: Field
    sandy: Field
    """At 0 no sand shows, and Cycles leaves its nodes out."""
    colors: Mapping[str, Field]

    @classmethod
    def of(cls, values: Mapping[str, Field]) -> "Style":
        """From each setting by its name."""
        numbers = {item.name: values[item.name] for item in fields(cls) if item.name != "colors"}
        colors = {n.removesuffix("_color"): values[n] for n in values if n.endswith("_color")}
        return cls(**numbers, colors=colors)

    @cached_property
    def mottle(self) -> Field:
        """How much the colours vary. Polished land, such as marble or the sea, is plain."""
        return np.minimum(self.detail * 1.7, 1) * np.minimum(self.roughness * 1.25, 1) ** 2
