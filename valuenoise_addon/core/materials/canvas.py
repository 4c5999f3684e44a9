"""The operations that a look is written in."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Protocol

import numpy as np

from ..arrays import Field
from ..noise import Noise

Frequency = float | tuple[float, float, float]
NOISE_GAP = 16
"""Cells along z from one noise of a look to the next."""

CORNERS = tuple(product((0, 1), repeat=3))
STRAY, DRAWS = 0.8, (1, 32, 1024)
"""How far the points of `distances` stray, in cells, and what draws x, y and z from one number."""

TINT = (0.85, 1, 1.15)
"""How each channel follows a change of tone. Darker cuts are warmer."""


@dataclass(frozen=True)
class Paint:
    """The opacity of each colour after the first, and the other channels, all from 0 to 1.

    `roughness` is added to the material's own. `glow` is how brightly the colour shines, and for a
    volume `height` is the density. `relief` weakens the bump, more cheaply than a lower height.
    """

    coats: Sequence[Field]
    height: Field
    roughness: Field
    glow: Field = None
    metallic: Field = None
    relief: Field = 1


class Canvas(Protocol):
    """The points at which a look is evaluated: a grid of samples, or a shader's coordinates."""

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Field:
        """A new, independent noise. Those that feed the height must be asked for first."""

    def cell(self, frequency: Frequency) -> tuple[Sequence[Field], Field]:
        """A new lattice: the place in its cell, from −½ to ½, and that cell's random number."""

    def distances(self, frequency: float) -> Sequence[Field]:
        """A new lattice of strayed points: the distance in cells to the eight around here."""

    def resolves(self, frequency: Field) -> Field:
        """1 if the samples are close enough to show a pattern this fine, and 0 if they aren't."""

    def random(self, column: Field, row: Field) -> Field:
        """A number from 0 to 1 for each pair of whole numbers."""

    def warp(self, x: Field, y: Field, z: Field) -> None:
        """Read all later noises, cells and stripes this far away."""

    def drift(self, x: float, y: float, z: float) -> None:
        """Add to the velocity of all that is read later, per second at a Speed of 1.

        It can't be straight up or down. Images stand still.
        """

    def elsewhere(self, x: Field, y: Field, z: Field) -> "Canvas":
        """A canvas with the same seed, at other points."""

    def stripes(self, x: Field, y: Field, z: Field) -> Field:
        """The position's dot product with (x, y, z). Only its fractional part is sure to tile."""

    def ramp(self, value: Field, stops: Mapping[float, float]) -> Field:
        """Interpolate linearly between the stops, and hold the end values beyond them."""

    def inside(self) -> Field:
        """For volumes: 1 at the object's centre, and 0 on the ellipsoid that fills its bounds."""

    def altitude(self) -> Field:
        """For volumes: −1 at the bottom of the object's bounds, and 1 at their top."""

    def tint(self, color: Field, change: Field) -> Field:
        """A colour that is lighter by a share of itself, or darker if that is negative."""

    def paint(self, base: Field, coats: Iterable[tuple[Field, Field]]) -> Field:
        """Lay each (colour, opacity) over the last."""


def nth_noise(index: int, frequency: Frequency, layers: int, gain: float, pattern: str) -> Noise:
    """A look's noises share one seed, and differ by lying far apart along z."""
    per_axis = np.broadcast_to(frequency, 3).tolist()
    offset = (0, 0, NOISE_GAP * index / per_axis[2])
    fade = "smoothstep" if layers > 3 else "quintic"
    return Noise(
        pattern, frequency=1, layers=layers, gain=gain, fade=fade, offset=offset, stretch=per_axis
    )


def lattice_origin(index: int) -> tuple[float, float, float]:
    """Where the origin lies in a look's lattice. The plane z = 0 halves a layer of cells."""
    return 0, 0, NOISE_GAP * index + 0.5
