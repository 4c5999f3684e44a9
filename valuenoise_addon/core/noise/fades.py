"""The curves that weigh two neighbouring lattice values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import pi
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from .. import portable
from ..arrays import Array, Field, real_array
from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Choice, Whole


@dataclass(frozen=True)
class Fade:
    """A curve from (0, 0) to (1, 1), with its first and second derivative."""

    curve: Callable[[Field], Field]
    slope: Callable[[Field], Field]
    bend: Callable[[Field], Field]

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Field:
        order = Whole(0, 2).check("derivative", derivative)
        return (self.curve, self.slope, self.bend)[order](real_array("t", t) * 1.0)


FADES: Mapping[str, Fade] = MappingProxyType(
    {
        "linear": Fade(lambda t: t, lambda t: 0 * t + 1, lambda t: 0 * t),
        "cosine": Fade(
            lambda t: 0.5 - 0.5 * portable.fine_cos(pi * t),
            lambda t: pi / 2 * portable.fine_sin(pi * t),
            lambda t: pi**2 / 2 * portable.fine_cos(pi * t),
        ),
        "smoothstep": Fade(
            lambda t: t * t * (t * -2 + 3),
            lambda t: 6 * t * (1 - t),
            lambda t: 6 - 12 * t,
        ),
        "quintic": Fade(
            lambda t: t * t * t * (t * (t * 6 - 15) + 10),
            lambda t: 30 * (t * (1 - t)) ** 2,
            lambda t: 60 * t * (1 - t) * (1 - 2 * t),
        ),
    }
)
FADE = Choice(tuple(FADES))


def interpolate(xs: ArrayLike, ys: ArrayLike, at: ArrayLike, fade: str = "smoothstep") -> Field:
    """Pass a curve through the points (xs, ys) and read it `at`. It is level beyond the ends."""
    curve = FADES[FADE.check("fade", fade)].curve
    x, y = real_array("xs", xs).astype(float), real_array("ys", ys).astype(float)
    if x.ndim != 1 or x.shape != y.shape or not x.size:
        raise ValueNoiseError(
            f"xs has the shape {x.shape} and ys {y.shape}, but they must be lists of one length, "
            "with at least one point"
        )
    if np.any(np.diff(x) <= 0):
        raise refusal("xs", xs, "each must be greater than the one before; sort the points")
    indices: Array = np.arange(x.size)
    left, t = np.divmod(np.interp(real_array("at", at), x, indices), 1)
    return np.interp(left + curve(t), indices, y)
