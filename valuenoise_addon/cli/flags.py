"""Command-line flags, derived from the core's declarations.

Flags only turn text into numbers and lists. The core checks them, so its errors are the only ones.
"""

import argparse
from collections.abc import Iterable
from typing import Any

from ..core.errors import refusal
from ..core.noise.layers import LayerList
from ..core.settings import Setting, Settings, leaves
from ..core.settings.kinds import Choice, Color, Flag, Palette, PerAxis, Ramp, Several

_SPELLINGS = {"amount": "erosion"}
_PREFIX = "setting_"


def flag_name(item: Setting) -> str:
    """The flag of a setting."""
    return "--" + _SPELLINGS.get(item.name, item.name).replace("_", "-")


def number(text: str) -> Any:
    """The number that the text spells, or else the text."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def pair(name: str, text: str) -> tuple[Any, Any]:
    """Two numbers, as in 4x3, or one for both."""
    sides = [number(side) for side in text.lower().replace("×", "x").split("x")]
    if len(sides) > 2:
        raise refusal(name, text, "it must be one number, or two as in 4x3")
    return sides[0], sides[-1]


def numbers(text: str) -> Any:
    """One number, or a list if the text has commas."""
    return [number(part) for part in text.split(",")] if "," in text else number(text)


def _words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


def _layers(text: str) -> Any:
    if ":" not in text:
        return number(text)
    return [[number(n) for n in pair.split(":")] for pair in _words(text)]


def _stops(text: str) -> list[Any]:
    stops = (word.rpartition(":") for word in _words(text))
    return [(number(position), color) if position else color for position, _, color in stops]


_SYNTAX: dict[type, tuple[Any, str]] = {
    Choice: (str, "NAME"),
    Several: (_words, "NAME,..."),
    PerAxis: (numbers, "X,Y,Z"),
    Color: (lambda text: numbers(text) if "," in text else text, "RRGGBB"),
    Palette: (_words, "RRGGBB,..."),
    Ramp: (_stops, "[AT:]RRGGBB,..."),
    LayerList: (_layers, "N|WAVELENGTH:AMPLITUDE,..."),
}


def add_flags(
    parser: argparse.ArgumentParser, cls: type[Settings], without: Iterable[str] = ()
) -> None:
    """Give a command a flag for each setting, grouped as the settings are."""
    groups: dict[tuple[str, ...], Any] = {}
    for path, item in leaves(cls):
        if item.name in (*without, "lattice"):
            continue
        if path not in groups:
            groups[path] = parser.add_argument_group(path[0] if path else cls.__name__.lower())
        how: dict[str, Any] = {"action": argparse.BooleanOptionalAction, "help": item.help}
        if not isinstance(item.kind, Flag):
            read, shape = _SYNTAX.get(type(item.kind), (number, "N"))
            how = {"type": read, "metavar": shape, "help": f"{item.help}: {item.kind.describe()}"}
        groups[path].add_argument(flag_name(item), dest=_PREFIX + item.name, **how)


def given(options: argparse.Namespace) -> dict[str, Any]:
    """The settings that were set by flags."""
    flags = {name: value for name, value in vars(options).items() if value is not None}
    return {name.removeprefix(_PREFIX): v for name, v in flags.items() if name.startswith(_PREFIX)}
