"""The kinds of value that a setting can hold. Each checks a value and gives its canonical form."""

import functools
import math
import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeGuard

import numpy as np

from ..errors import refusal, suggestion

RGB = tuple[float, float, float]
"""A colour in linear light."""


class Kind:
    """What a setting may hold."""

    is_data: ClassVar[bool] = False
    """Whether it holds structured data, such as guides, and so has no property or flag."""

    def check(self, name: str, value: Any) -> Any:
        """Give `value` in its canonical, hashable form, or refuse it by `name`."""
        raise NotImplementedError

    def plain(self, value: Any) -> Any:
        """Give a checked value as JSON data that `check` accepts."""
        return value

    def describe(self) -> str:
        """Say what is allowed, for help texts."""
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Kind):
    """A real number. `soft` is the range that suits a slider."""

    low: float = 0
    high: float = 1
    soft: tuple[float, float] | None = None
    length: bool = False

    def check(self, name: str, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise refusal(name, value, f"it must be a number {self.describe()}")
        number = as_float32(value)
        if not self.low <= number <= self.high:
            raise refusal(name, value, f"it must be {self.describe()}")
        return number

    def describe(self) -> str:
        return f"from {self.low:g} to {self.high:g}"


@dataclass(frozen=True)
class Whole(Kind):
    """A whole number. A `remark` follows its range wherever that is described."""

    low: int
    high: int
    soft: tuple[int, int] | None = None
    remark: str = ""

    def check(self, name: str, value: Any) -> int:
        whole = isinstance(value, int | np.integer) or (
            isinstance(value, float) and value.is_integer()
        )
        if isinstance(value, bool) or not whole:
            raise refusal(name, value, f"it must be a whole number {self.describe()}")
        if not self.low <= value <= self.high:
            raise refusal(name, int(value), f"it must be {self.describe()}")
        return int(value)

    def describe(self) -> str:
        return f"from {self.low} to {self.high}{self.remark}"


@dataclass(frozen=True)
class Flag(Kind):
    """On or off."""

    def check(self, name: str, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise refusal(name, value, "it must be true or false")
        return bool(value)

    def describe(self) -> str:
        return "true or false"


@dataclass(frozen=True)
class Choice(Kind):
    """One of some names, in any letter case. Saved files hold a name's index: only append."""

    names: tuple[str, ...]

    def check(self, name: str, value: Any) -> str:
        if not isinstance(value, str) or value.lower() not in self.names:
            raise refusal(name, value, f"that is unknown; {suggestion(value, self.names)}")
        return value.lower()

    def describe(self) -> str:
        return ", ".join(self.names)


@dataclass(frozen=True)
class Several(Kind):
    """Any selection from some names."""

    choice: Choice

    def check(self, name: str, value: Any) -> tuple[str, ...]:
        if not (is_list(value) or isinstance(value, set)):
            raise refusal(name, value, f"it must be a list of {self.describe()}")
        chosen = {self.choice.check(name, item) for item in value}
        return tuple(item for item in self.choice.names if item in chosen)

    def describe(self) -> str:
        return f"any of {self.choice.describe()}"


@dataclass(frozen=True)
class PerAxis(Kind):
    """A number for each of x, y, z and w. One number serves all; other gaps get `missing`."""

    number: Number
    missing: float

    def check(self, name: str, value: Any) -> tuple[float, ...]:
        if value is None:
            value = self.missing
        if not is_list(value):
            return (self.number.check(name, value),) * 4
        if len(value) > 4:
            raise refusal(name, value, "there are only 4 axes")
        given = tuple(self.number.check(name, item) for item in value)
        return given + (float(self.missing),) * (4 - len(given))

    def describe(self) -> str:
        return f"1 to 4 numbers, each {self.number.describe()}"


@dataclass(frozen=True)
class Points(Kind):
    """One or more (x, y, z)."""

    number: Number
    most: int

    def check(self, name: str, value: Any) -> tuple[tuple[float, ...], ...]:
        counted = is_list(value) and 1 <= len(value) <= self.most
        if not counted or not all(is_list(point) and len(point) == 3 for point in value):
            raise refusal(name, value, f"it must be {self.describe()}")
        each = f"a number in {name}"
        return tuple(tuple(self.number.check(each, part) for part in point) for point in value)

    def describe(self) -> str:
        return f"a list of 1 to {self.most} points, each (x, y, z)"


@dataclass(frozen=True)
class Color(Kind):
    """Linear red, green and blue, which may be given as an sRGB code such as "#d2b083"."""

    def check(self, name: str, value: Any) -> tuple[float, ...]:
        if isinstance(value, str) and re.fullmatch("#?[0-9a-fA-F]{6}", value):
            value = [_to_linear(byte / 255) for byte in bytes.fromhex(value.lstrip("#"))]
        if not is_list(value) or len(value) != 3:
            raise refusal(name, value, f"it must be {self.describe()}")
        return tuple(Number().check(name, channel) for channel in value)

    def describe(self) -> str:
        return "a code such as #d2b083, or 3 linear numbers from 0 to 1"


@dataclass(frozen=True)
class Palette(Kind):
    """A short list of colours."""

    most: int = 8

    def check(self, name: str, value: Any) -> tuple[tuple[float, ...], ...]:
        if not is_list(value) or len(value) > self.most:
            raise refusal(name, value, f"it must be {self.describe()}")
        return tuple(Color().check(name, color) for color in value)

    def describe(self) -> str:
        return f"a list of up to {self.most} colours"


@dataclass(frozen=True)
class Ramp(Kind):
    """(position, colour) stops in order. Colours that come alone are spread evenly."""

    most: int = 32

    def check(self, name: str, value: Any) -> tuple[tuple[float, tuple[float, ...]], ...]:
        if not is_list(value) or not 2 <= len(value) <= self.most:
            raise refusal(name, value, f"it must be {self.describe()}")
        stops = (
            stop if is_list(stop) and len(stop) == 2 else (index / (len(value) - 1), stop)
            for index, stop in enumerate(value)
        )
        checked = [(Number().check(name, at), Color().check(name, color)) for at, color in stops]
        return tuple(sorted(checked, key=lambda stop: stop[0]))

    def describe(self) -> str:
        return f"2 to {self.most} colours, or (position, colour) pairs"


def is_list(value: object) -> TypeGuard[Sequence[Any]]:
    """Tell whether `value` is an ordered collection of items, such as a tuple or a Vector."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    indexed = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return indexed and not isinstance(value, str | bytes | dict)


def as_float32(value: Any) -> float:
    """The shortest decimal that names `value`'s float32, so it survives a Blender property."""
    if not abs(value) < 3e38:
        return math.nan
    return _shortest(float(value))


@functools.lru_cache(maxsize=4096)  # a build makes hundreds of noises from the same few numbers
def _shortest(value: float) -> float:
    return float(np.format_float_scientific(np.float32(value))) + 0.0


def _to_linear(encoded: float) -> float:
    return encoded / 12.92 if encoded <= 0.04045 else ((encoded + 0.055) / 1.055) ** 2.4
