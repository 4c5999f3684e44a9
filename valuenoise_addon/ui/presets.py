"""The presets' menus and thumbnails, and the terrain presets that users save."""

import functools
import zlib
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import bpy
import bpy.utils.previews
from bpy.types import Context

from ..core import Terrain, load_recipe, recipe
from ..core.errors import ValueNoiseError, refusal
from ..core.export.shaded import shaded_png
from ..core.files.atomic import AtomicFiles
from ..core.materials.presets import GROUPS
from ..core.materials.presets import PRESETS as MATERIALS
from ..core.scenery.weather import WEATHERS
from ..core.settings import title
from ..core.terrain.presets import PRESETS as TERRAINS

FIRST = "LAKELAND"
"""The terrain preset that the panel starts on. Scripts that name none get number 0, alpine."""

FIRST_NUMBER = list(TERRAINS).index(FIRST.lower())
FIRST_MATERIAL = list(MATERIALS).index("oak")
"""The same for materials, where scripts get marble."""

USER = "USER_"
_THUMBNAILS = Path(__file__).with_name("thumbnails")
_NAMES = {"terrain": list(TERRAINS), "material": list(MATERIALS), "weather": list(WEATHERS)}
Item = tuple[str, str, str, int, int]


@functools.cache
def _previews() -> Any:
    return bpy.utils.previews.new()


def _folder() -> Path:
    try:
        return Path(bpy.utils.extension_path_user(__name__.rpartition(".ui.")[0], path="presets"))
    except ValueError:  # imported as a package, not installed as an extension
        return Path(bpy.utils.user_resource("CONFIG", path="valuenoise_presets"))


def _icon(path: Path) -> int:
    return int(_previews().load(str(path), str(path), "IMAGE").icon_id)


# Cached, because Blender doesn't keep an enum's strings alive.
@functools.cache
def _items(kind: str) -> list[Item]:
    made = [
        (name.upper(), title(name), "", _icon(_THUMBNAILS / f"{kind}_{name}.jpg"), number)
        for number, name in enumerate(_NAMES[kind])
    ]
    if kind != "terrain":
        return made
    # The full-size landscapes are listed before the small models. Files store the numbers.
    made = made[FIRST_NUMBER:] + made[:FIRST_NUMBER]
    for path in sorted(_folder().glob("*.json")):
        key = USER + path.stem
        number = 1000 + zlib.crc32(key.encode()) % 2**23
        made.append(
            (key, unquote(path.stem), "Your preset", _icon(path.with_suffix(".png")), number)
        )
    return made


def terrain_items(owner: object, context: Context | None) -> Any:
    """The terrain presets, as the items of an enum."""
    return _items("terrain")


def material_items(owner: object, context: Context | None) -> Any:
    """The material presets, as the items of an enum."""
    items = dict(zip(MATERIALS, _items("material"), strict=True))
    return [items[name] for names in GROUPS.values() for name in names]


def weather_items(owner: object, context: Context | None) -> Any:
    """The weathers, as the items of an enum."""
    return _items("weather")


def terrain(key: str) -> tuple[str, Terrain]:
    """The name and settings of a terrain preset."""
    if not key.startswith(USER):
        return title(key), Terrain.preset(key)
    name, found = unquote(key.removeprefix(USER)), load_recipe(_path(key))
    if not isinstance(found, Terrain):
        raise ValueNoiseError(f"the preset {name!r} is not a terrain; remove it")
    return name, found


def _path(key: str) -> Path:
    return _folder() / f"{key.removeprefix(USER)}.json"


def save(name: str, settings: Terrain, overwrite: bool) -> str:
    """Save a preset with a thumbnail, and return its key. The name never acts as a path."""
    if not 0 < len(name.strip().encode()) <= 60:
        raise refusal("name", name, "it must have 1 to 60 letters")
    key = USER + quote(name.strip(), safe=" ").replace(".", "%2E")
    if _path(key).exists() and not overwrite:
        raise refusal("name", name, "a preset has that name; choose another, or turn on Overwrite")
    with AtomicFiles() as files:
        files.open(_path(key)).write(recipe.dumps(settings).encode())
        thumbnail = shaded_png(settings.replace(resolution=193))
        files.open(_path(key).with_suffix(".png")).write(thumbnail)
    forget()
    return key


def remove(key: str) -> None:
    """Delete one of the user's presets."""
    if not key.startswith(USER):
        raise refusal("preset", key, "only your own presets can be removed")
    try:
        for path in (_path(key), _path(key).with_suffix(".png")):
            path.unlink(missing_ok=True)
    except OSError as error:
        raise ValueNoiseError(f"{error.filename} can't be removed: {error.strerror}") from None
    forget()


def forget() -> None:
    """Free the thumbnails. The menus are read again when they are next shown."""
    if _previews.cache_info().currsize:
        bpy.utils.previews.remove(_previews())
    _previews.cache_clear()
    _items.cache_clear()
