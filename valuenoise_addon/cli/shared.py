"""What the commands share: their base settings, the progress bar, and writing the outputs."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

from ..core import Material, Picture, Terrain, load_recipe, recipe
from ..core.errors import ValueNoiseError, refusal
from ..core.files.atomic import AtomicFiles, sparing
from ..core.steps import Steps, finish

T = TypeVar("T")
R = TypeVar("R", Terrain, Picture, Material)


def with_progress(steps: Steps[T]) -> T:
    """Run steps, with a progress bar on a terminal."""
    shape = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with tqdm(total=1000, disable=None, leave=False, bar_format=shape) as bar:
        return finish(steps, lambda share: bar.update(int(1000 * share) - bar.n))


def print_remarks(kind: str, lines: Iterable[str]) -> None:
    """Print notes or warnings to stderr."""
    for line in lines:
        print(f"valuenoise: {kind}: {line}", file=sys.stderr)


def base_settings(options: Namespace, cls: type[R], default: Callable[..., R]) -> R:
    """The recipe or the preset that the flags change."""
    preset = getattr(options, "preset", None)
    if not options.recipe:
        return default() if preset is None else default(preset)
    if preset:
        raise ValueNoiseError("--preset and --recipe both say where to start; leave one out")
    found = load_recipe(options.recipe)
    if not isinstance(found, cls):
        kind = recipe.kind_of(found)
        way_out = "load it in Blender" if kind == "scenery" else f"use valuenoise {kind}"
        raise refusal("the recipe's kind", kind, f"this command can't make that; {way_out}")
    return found


def write_outputs(
    options: Namespace, settings: recipe.Recipe, default: str, make: Callable[[Path], None]
) -> None:
    """Write the output and the recipe. With --save-recipe and no -o, write only the recipe."""
    with sparing(getattr(options, "heightmap", None) or []), AtomicFiles() as files:
        if options.save_recipe:
            files.open(options.save_recipe).write(recipe.dumps(settings).encode())
        if options.output or not options.save_recipe:
            # Only --save-recipe may replace the recipe, which is how one is edited.
            with sparing(filter(None, [options.recipe])):
                make(options.output or Path(default))
    if options.save_recipe:
        print(f"Wrote {options.save_recipe}")
