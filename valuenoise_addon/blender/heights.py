"""Stores a terrain's heightmap in its mesh, so that it is saved, copied and appended with it."""

import io
from dataclasses import replace

from bpy.types import ID

from ..core.surveys.archive import read_npz, write_npz
from ..core.surveys.heightmap import Heightmap, grid_of, heightmap_of
from ..core.surveys.recorded import MissingHeightmap
from . import stored

_KEY = "stored_heightmap"
_CACHE_SIZE = 4
_cache: dict[str, Heightmap] = {}
"""Unpacked heightmaps by checksum, the least recently used first. Panels load one each redraw."""


def packed(heightmap: Heightmap) -> bytes:
    """All of a heightmap, as the content of a file that `Heightmap.read` takes."""
    stream = io.BytesIO()
    write_npz(stream, grid_of(heightmap))
    return stream.getvalue()


def checksum(mesh: ID) -> str:
    """The checksum of the mesh's heightmap, or "" if it has none."""
    return str(stored.properties(mesh).get(_KEY, {}).get("checksum", ""))


def store(mesh: ID, heightmap: Heightmap | MissingHeightmap | None) -> None:
    """Make this the mesh's heightmap."""
    if heightmap is None:
        stored.properties(mesh).pop(_KEY, None)
    elif isinstance(heightmap, Heightmap) and heightmap.checksum != checksum(mesh):
        stored.properties(mesh)[_KEY] = {
            "checksum": heightmap.checksum,
            "corner": heightmap.corner,
            "archive": packed(heightmap),
        }
        _add_to_cache(heightmap.checksum, heightmap)


def load(mesh: ID) -> Heightmap | None:
    """The mesh's heightmap, bit for bit as it was stored."""
    if not (name := checksum(mesh)):
        return None
    if (heightmap := _cache.get(name)) is None:
        kept = stored.properties(mesh)[_KEY]
        grid = read_npz(io.BytesIO(kept["archive"]))
        heightmap = heightmap_of(replace(grid, corner=tuple(kept["corner"])))
    _add_to_cache(name, heightmap)
    return heightmap


def _add_to_cache(name: str, heightmap: Heightmap) -> None:
    _cache.pop(name, None)
    _cache[name] = heightmap
    if len(_cache) > _CACHE_SIZE:
        del _cache[next(iter(_cache))]


def forget() -> None:
    """Empty the cache of unpacked heightmaps."""
    _cache.clear()


class _Store(stored.Store):
    def restore(self, data: ID, recorded: MissingHeightmap | None) -> object:
        return load(data) or recorded

    def write(self, data: ID, value: Heightmap | MissingHeightmap | None) -> None:
        store(data, value)


stored.STORES["heightmap"] = _Store()
