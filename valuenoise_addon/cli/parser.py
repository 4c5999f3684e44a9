"""The commands, their flags and their help."""

import argparse
import importlib.metadata
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from ..core import Material, Picture, Terrain, ValueNoiseError
from ..core.export import Export
from ..core.motion.profile import Profile
from ..core.surveys.provenance import ENCODING, UNITS
from . import commands
from .demo import demo as write_demo
from .flags import add_flags, numbers
from .terrain import terrain as write_terrain

EXAMPLES = {
    "demo": ["demo -o demo"],
    "presets": ["presets"],
    "image": ["image --pattern marble --seed 3 --resolution 721x1281 --seamless -o marble.png"],
    "material": ["material --preset walnut --resolution 2048 -o walnut"],
    "terrain": [
        "terrain --seed 3 --resolution 505 --size 2000 --height 500 --engine unreal -o alps.png",
        "terrain --heightmap alps.png --region 0.4,0.5,0.5,0.6 --gullies 1 -o closer.exr",
        "terrain --preset island --maps normal,color --save-recipe island.json -o island.exr",
        "terrain --recipe island.json --tiles 4x4 --resolution 129 --jobs 2 -o tiles/island.r16",
    ],
    "profile": ["profile --layers 0.25:120,0.125:60 --show-layers -o skyline.svg"],
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # No abbreviations: a new flag could make one ambiguous, and break a script.
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(allow_abbrev=False, formatter_class=formatter, **settings)
        self._negative_number_matcher = re.compile(r"-[\d.]")  # lets "--offset -1,2" through

    def error(self, message: str) -> NoReturn:
        raise ValueNoiseError(f"{message}; see {self.prog} --help")


def _examples(lines: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  valuenoise {line}" for line in lines)


def _version() -> str:
    try:
        return importlib.metadata.version("valuenoise")
    except importlib.metadata.PackageNotFoundError:
        return "(not installed)"


def _add_heightmap_flags(terrain: argparse.ArgumentParser) -> None:
    add = terrain.add_argument_group("heightmap").add_argument
    about = "Start from these heights, in one file or in tiles, or supply the recipe's"
    add("--heightmap", type=Path, nargs="+", action="extend", metavar="FILE", help=about)
    add(
        "--units", metavar="NAME", help=f"Give the unit of a file that has none: {UNITS.describe()}"
    )
    add("--heightmap-region", type=numbers, metavar="U0,V0,U1,V1", help="Read only this part")
    about = "The same, in metres from the south-west corner"
    add("--heightmap-region-metres", type=numbers, metavar="W,S,E,N", help=about)
    about = "Average a larger survey down to this many samples a side"
    add("--heightmap-max-samples", type=int, metavar="N", help=about)
    add("--heightmap-no-data", type=numbers, metavar="N,...", help="Take these numbers for gaps")
    add("--heightmap-shape", metavar="COLUMNSxROWS", help="Give the shape of a headerless file")
    about = f"Say how a colour picture holds its heights: {ENCODING.describe()}"
    add("--heightmap-encoding", metavar="NAME", help=about)


def make_parser() -> argparse.ArgumentParser:
    """The parser of the whole command line."""
    parser = _Parser(
        prog="valuenoise",
        description="Terrain, images and materials from value noise.",
        epilog=_examples([lines[0] for lines in EXAMPLES.values()]),
    )
    parser.add_argument("--version", action="version", version=f"valuenoise {_version()}")
    parser.set_defaults(run=lambda options: parser.print_help())
    choices = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(
        run: Callable[..., None], output: str = "", recipes: bool = False
    ) -> argparse.ArgumentParser:
        name, about = run.__name__, run.__doc__
        made = choices.add_parser(
            name, help=about, description=about, epilog=_examples(EXAMPLES[name])
        )
        made.set_defaults(run=run)
        made.usage = "%(prog)s [options]"
        if output:
            made.add_argument(
                "-o", "--output", type=Path, metavar="PATH", help=f"Write to {output}"
            )
        if recipes:
            made.add_argument("--recipe", type=Path, metavar="FILE", help="Start from a recipe")
            made.add_argument("--save-recipe", type=Path, metavar="FILE", help="Save the settings")
        return made

    command(write_demo, "this folder")
    command(commands.presets)

    image = command(commands.image, "a .png, .exr, .npy, .r16 or .raw file", recipes=True)
    image.add_argument("--resolution", metavar="WIDTH[xHEIGHT]", help="Set the size in pixels")
    add_flags(image, Picture, without=["width", "height"])

    material = command(commands.material, "this folder", recipes=True)
    material.add_argument("--preset", metavar="NAME", help="Start from a preset (marble)")
    add_flags(material, Material, without=["look", "form", "scale", "strength", "speed"])

    terrain = command(write_terrain, "a .png, .r16, .raw, .exr, .npy, .blend or .glb file", True)
    terrain.add_argument("--preset", metavar="NAME", help="Start from a preset (alpine)")
    _add_heightmap_flags(terrain)
    add_flags(terrain, Export, without=["resolution", "tiles_x", "tiles_y"])
    large = terrain.add_argument_group("large worlds")
    large.add_argument(
        "--region",
        type=numbers,
        metavar="U0,V0,U1,V1",
        help="Write only this part of the world, whose sides run from 0 to 1",
    )
    large.add_argument("--tiles", metavar="NxM", help="Cut the world into tiles of --resolution")
    large.add_argument("--tile", type=int, nargs=2, metavar=("X", "Y"), help="Write only this tile")
    large.add_argument("--jobs", type=int, metavar="N", help="Use this many processes")
    large.add_argument("--scheduler", metavar="ADDRESS", help="Use this Dask cluster")
    add_flags(terrain, Terrain)

    add_flags(command(commands.profile, "a .csv or .svg file"), Profile)
    return parser
