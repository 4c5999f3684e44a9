"""Short formulas on sockets, which the shaders of the sky and the plants share."""

from ...core.arrays import Field
from .brush import VECTORS, dot
from .builder import Socket

UP = (0, 0, 1)


def ramp(value: Socket, start: Field, end: Field) -> Socket:
    """An eased step from 0 at `start` to 1 at `end`."""
    return value.graph.add("MapRange", value, start, end, interpolation_type="SMOOTHSTEP")[0]


def blend(share: Socket, first: Field, second: Field) -> Socket:
    """Mix two colours, which are kept as vectors so that they take arithmetic."""
    mixed: Socket = VECTORS.mix(first, second, share)
    return mixed


def decay(depth: Socket, rate: Field = 1) -> Socket:
    """The share of light that is left after an optical depth of `depth` times `rate`."""
    return depth.graph.math("EXPONENT", depth * (rate * -1))


def at_least(value: Socket, least: Field) -> Socket:
    """The larger of the two."""
    return value.graph.math("MAXIMUM", value, least)


def at_most(value: Socket, most: Field) -> Socket:
    """The smaller of the two."""
    return value.graph.math("MINIMUM", value, most)


def z_of(vector: Socket) -> Socket:
    """A vector's height."""
    return dot(vector, UP)


def apart(first: Socket, second: Field) -> Socket:
    """The distance between two points."""
    return first.graph.add("VectorMath", first, second, operation="DISTANCE")[0]
