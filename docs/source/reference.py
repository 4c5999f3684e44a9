"""The reference page, from the settings' declarations."""

import argparse
import importlib
import pkgutil
from collections.abc import Iterator

import numpy as np

from valuenoise_addon import core
from valuenoise_addon.cli.flags import flag_name
from valuenoise_addon.cli.parser import make_parser
from valuenoise_addon.core import Guide, Material, Noise, Picture, Terrain
from valuenoise_addon.core.colors import srgb
from valuenoise_addon.core.export import Export
from valuenoise_addon.core.motion.profile import Profile
from valuenoise_addon.core.settings import Group, Setting, Settings, declared
from valuenoise_addon.core.settings.kinds import Color, PerAxis, Points, Ramp

from . import ROOT

PAGE = ROOT / "docs" / "reference.md"
INTRODUCTION = """# Reference

<!-- Made by `python dev.py docs -- reference`. Edit the declarations, not this page. -->

Each setting stands here with its label in the panel, and with its name in Python. For a terrain,
an image or a material, that name is also its Blender property and its key in a recipe. The last
column has its flag, where the command line has one. Choices are upper case in Blender's properties.
A preset changes the defaults. Arguments that belong to one operator alone are listed under
[Scripting](scripting.md#in-blender).
"""

_GROUPS = (item.kind.of for item in declared(Terrain).values() if isinstance(item.kind, Group))
COMMANDS = {
    **dict.fromkeys((Terrain, Export, *_GROUPS), "terrain"),
    Noise: "image",
    Picture: "image",
    Material: "material",
    Profile: "profile",
}
SHARED = {
    Picture: {"width": "--resolution", "height": "--resolution"},
    Export: {"tiles_x": "--tiles", "tiles_y": "--tiles"},
}
"""Flags that set two settings at once."""
FIRST = (Noise, Terrain, Guide, Picture, Material, Export)
"""The page's first sections. The others follow by name."""


def _leaf_classes(cls: type[Settings]) -> Iterator[type[Settings]]:
    for subclass in cls.__subclasses__():
        if subclass.__module__.startswith(core.__name__):
            yield from list(_leaf_classes(subclass)) or [subclass]


def sections() -> list[type[Settings]]:
    """Every class of settings in the core, but for those that are shown as a group of another."""
    for module in pkgutil.walk_packages(core.__path__, f"{core.__name__}."):
        importlib.import_module(module.name)
    classes = set(_leaf_classes(Settings))
    kinds = (item.kind for cls in classes for item in declared(cls).values())
    others = classes - {kind.of for kind in kinds if isinstance(kind, Group)} - set(FIRST)
    return [*FIRST, *sorted(others, key=lambda cls: cls.__name__)]


def _code(color: tuple[float, ...]) -> str:
    return "#" + srgb(np.array(color, np.float32)).tobytes().hex()


def _default(item: Setting) -> str:
    match item.kind, item.default:
        case Color(), color:
            return _code(color)
        case Ramp(), stops:
            return ", ".join(f"{at:g}: {_code(color)}" for at, color in stops)
        case PerAxis(), values:
            return f"{values[0]:g}"
        case _, float(number):
            return f"{number:g}"
        case Points(), _:
            return "the origin"
        case _, None | ():
            return "none"
    return str(item.default).lower()


def _flags(cls: type[Settings]) -> dict[str, str]:
    """The flag of each setting, if the command for this class has one that does what it does."""
    (commands,) = (a for a in make_parser()._actions if isinstance(a, argparse._SubParsersAction))
    if cls not in COMMANDS:
        return {}
    known = commands.choices[COMMANDS[cls]]._option_string_actions
    named = {name: flag_name(item) for name, item in declared(cls).items()} | SHARED.get(cls, {})
    return {name: f"`{flag}`" for name, flag in named.items() if flag in known}


def _tables(cls: type[Settings], heading: str) -> Iterator[str]:
    flags = _flags(cls)
    yield f"\n{heading}\n"
    groups = {name: item for name, item in declared(cls).items() if isinstance(item.kind, Group)}
    if "noise" in groups:
        usual = groups.pop("noise").default
        own = [f"`{k}` {v:g}" for k, v in vars(usual).items() if v != getattr(Noise(), k)]
        yield f"It has a [`noise`](#noise){', with ' * bool(own)}{', '.join(own)}.\n"
    yield "| Label | Name | Default | Values | Use | Flag |\n|---|---|---|---|---|---|"
    for name, item in declared(cls).items():
        if not isinstance(item.kind, Group):
            cells = item.label, f"`{name}`", _default(item), item.kind.describe(), item.help
            yield f"| {' | '.join(cells)} | {flags.get(name, '')} |"
    for name, item in groups.items():
        yield from _tables(item.kind.of, f"### {cls.__name__}: `{name}`")


def text() -> str:
    """The whole page."""
    lines = (line for cls in sections() for line in _tables(cls, f"## {cls.__name__}"))
    return INTRODUCTION + "\n".join(lines) + "\n"


def make() -> None:
    """Write the page."""
    PAGE.write_text(text(), "utf-8", newline="\n")
