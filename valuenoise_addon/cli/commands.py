"""The smaller commands. A function's docstring is its help."""

from argparse import Namespace
from pathlib import Path

from ..core import Material, Picture
from ..core.materials import maps, picture
from ..core.materials.presets import PRESETS as MATERIALS
from ..core.motion import profile as profiles
from ..core.noise.patterns import PATTERNS
from ..core.terrain.presets import PRESETS as TERRAINS
from .flags import given, pair
from .shared import base_settings, with_progress, write_outputs


def presets(options: Namespace) -> None:
    """List the presets and patterns"""
    for kind, names in (("terrain", TERRAINS), ("material", MATERIALS), ("pattern", PATTERNS)):
        print(f"{kind}: {', '.join(names)}")


def image(options: Namespace) -> None:
    """Write an image of a noise"""
    changes = given(options)
    if options.resolution is not None:
        changes["width"], changes["height"] = (
            picture.SIDE.check("resolution", side)
            for side in pair("resolution", options.resolution)
        )
    if "ramp" in changes:
        changes.setdefault("colored", True)
    settings = base_settings(options, Picture, Picture).replace(**changes)

    def make(path: Path) -> None:
        with_progress(picture.save(settings, path))
        print(f"Wrote {path}")

    write_outputs(options, settings, "noise.png", make)


def material(options: Namespace) -> None:
    """Write a material's seamless image set"""
    settings = base_settings(options, Material, Material.preset).replace(**given(options))

    def make(folder: Path) -> None:
        for path in with_progress(maps.save(settings, folder)):
            print(f"Wrote {path}")

    write_outputs(options, settings, (options.preset or settings.look).lower(), make)


def profile(options: Namespace) -> None:
    """Write a curve of 1D noise"""
    path = options.output or Path("profile.svg")
    profiles.save(profiles.Profile().replace(**given(options)), path)
    print(f"Wrote {path}")
