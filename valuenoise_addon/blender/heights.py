"""Keeps a terrain's heightmap inside its mesh, so that it goes wherever the mesh goes."""

import io
from collections import OrderedDict

from bpy.types import ID

from ..core.surveys.heightmap import Heightmap, heightmap_of
from ..core.surveys.readers.raw import read_npz, write_npz
from ..core.surveys.readers.survey import ElevationGrid
from ..core.surveys.recorded import MissingHeightmap
from . import stored

_KEY = "stored_heightmap"
_REMEMBERED = 4
_unpacked: OrderedDict[str, Heightmap] = OrderedDict()
"""The latest heightmaps by checksum, since a panel asks for its terrain's at every redraw."""


def packed(heightmap: Heightmap) -> bytes:
    """All of a heightmap, as the content of a file that `Heightmap.read` takes."""
    stream = io.BytesIO()
    parts = heightmap.heights, heightmap.spacing, heightmap.metres, (), heightmap.protected
    write_npz(stream, ElevationGrid(*parts))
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
        _remember(heightmap.checksum, heightmap)


def load(mesh: ID) -> Heightmap | None:
    """The mesh's heightmap, bit for bit as it was stored."""
    if not (name := checksum(mesh)):
        return None
    if (heightmap := _unpacked.get(name)) is None:
        kept = stored.properties(mesh)[_KEY]
        heightmap = heightmap_of(read_npz(io.BytesIO(kept["archive"])), tuple(kept["corner"]))
    _remember(name, heightmap)
    return heightmap


def _remember(name: str, heightmap: Heightmap) -> None:
    _unpacked[name] = heightmap
    _unpacked.move_to_end(name)
    while len(_unpacked) > _REMEMBERED:
        _unpacked.popitem(last=False)


def forget() -> None:
    """Free the memory of remembered heightmaps."""
    _unpacked.clear()


class _Store(stored.Store):
    def restore(self, data: ID, recorded: MissingHeightmap | None) -> object:
        return load(data) or recorded

    def write(self, data: ID, value: Heightmap | MissingHeightmap | None) -> None:
        store(data, value)


stored.STORES["heightmap"] = _Store()
