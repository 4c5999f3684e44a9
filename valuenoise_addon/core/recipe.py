"""Recipes: the settings of a terrain, an image, a material or scenery, as JSON data."""

import json
import re
from pathlib import Path
from typing import Any

from .errors import ValueNoiseError, brief, nearest, refusal
from .files.atomic import AtomicFiles
from .materials import Material
from .materials.picture import Picture
from .scenery.settings import Scenery
from .settings import FORMAT, Group
from .settings.kinds import Choice, Whole
from .surveys.provenance import Files
from .surveys.supplying import supplied
from .terrain import Heightmap, Terrain

Recipe = Terrain | Picture | Material | Scenery
KINDS: dict[str, type[Recipe]] = {
    "terrain": Terrain,
    "image": Picture,
    "material": Material,
    "scenery": Scenery,
}
LARGEST = 2**20


def kind_of(recipe: Recipe) -> str:
    """The word for a recipe's kind."""
    for name, cls in KINDS.items():
        if isinstance(recipe, cls):
            return name
    raise refusal("the recipe", recipe, "it must be a Terrain, a Picture or a Material")


def check_format(version: object) -> None:
    """Refuse stored settings that this release can't be sure to read whole."""
    if Whole(1, 9999).check("format", version) > FORMAT:
        raise refusal("format", version, f"this release reads up to {FORMAT}; update Value Noise")


def dumps(recipe: Recipe) -> str:
    """The recipe as JSON text, with each list of numbers on one line."""
    data = {"format": FORMAT, "kind": kind_of(recipe), **Group(type(recipe)).plain(recipe)}
    text = json.dumps(data, indent=2)
    return re.sub(r"\[([^][{}]*)\]", lambda row: f"[{' '.join(row[1].split())}]", text) + "\n"


def loads(text: str | bytes) -> Recipe:
    """Read a recipe. Bytes may be UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except ValueNoiseError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ValueNoiseError(f"it is not valid JSON at {place}: {error.msg}") from None
    except UnicodeError:
        raise ValueNoiseError("it is not Unicode text; save it as UTF-8") from None
    except (RecursionError, ValueError):
        raise ValueNoiseError("it nests too deeply or holds a huge number") from None
    if not isinstance(data, dict):
        raise ValueNoiseError(f"it holds {brief(data)}, but a recipe is a JSON object")
    for key in ("format", "kind"):
        if key not in data:
            found = f" (it has {near!r})" if (near := nearest(key, data)) else ""
            raise ValueNoiseError(f"it has no {key!r} key{found}; start from a saved recipe")
    check_format(data.pop("format"))
    kind = Choice(tuple(KINDS)).check("kind", data.pop("kind"))
    recipe: Recipe = Group(KINDS[kind]).check(kind, data)
    return recipe


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ValueNoiseError(f"the key {brief(key)} stands twice; remove one")
        data[key] = value
    return data


def load_recipe(path: str | Path, heightmap: Heightmap | Files | None = None) -> Recipe:
    """Read a recipe file. One that was made from a `heightmap` needs that too, or its files."""
    recipe = _read(path)
    if heightmap is None:
        return recipe
    if not isinstance(recipe, Terrain):
        raise refusal("heightmap", heightmap, f"the recipe is for a {kind_of(recipe)}")
    return recipe.replace(heightmap=supplied(recipe.heightmap, heightmap))


def _read(path: str | Path) -> Recipe:
    try:
        if Path(path).exists() and not Path(path).is_file():
            raise ValueNoiseError("it is not a file")
        with Path(path).open("rb") as stream:
            data = stream.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise ValueNoiseError("it is over 1 MB, far more than a recipe; check the path")
        return loads(data)
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise ValueNoiseError(f"the recipe {str(path)!r} can't be used: {cause}") from None


def save_recipe(recipe: Recipe, path: str | Path) -> None:
    """Write a recipe file, whole or not at all."""
    data = dumps(recipe).encode()
    if len(data) > LARGEST:
        raise ValueNoiseError("the recipe would be over 1 MB; use a smaller lattice table")
    with AtomicFiles() as files:
        files.open(Path(path)).write(data)
