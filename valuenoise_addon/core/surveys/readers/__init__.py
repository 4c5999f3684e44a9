"""Opens heightmap files. No reader takes memory for more than a block of a file."""

import math
from pathlib import Path

from ...errors import ValueNoiseError
from . import geotiff, images, raw
from .esri import open_asc
from .headers import read_header
from .notes import notes_for
from .npy import open_npy
from .raster import LARGEST_SIDE, GridSize, Raster, check_shape
from .sidecars import with_sidecars
from .xyz import open_xyz

PICTURES = (".png", ".jpg", ".jpeg", ".webp", ".exr")
_IMAGES = (*PICTURES, ".tif", ".tiff", ".cog")
_HEADERLESS = (".r16", ".r32", ".raw")
_SURVEYS = {".hgt": raw.open_hgt, ".asc": open_asc, ".xyz": open_xyz}
ARCHIVE = ".npz"
SUFFIXES = (*_IMAGES, *_HEADERLESS, ".npy", *_SURVEYS, ARCHIVE)
SIDECARS = (".prj", ".tfw", ".tifw", ".pgw", ".jgw", ".wld", ".xml", ".msk", ".ovr", ".json")
"""The endings of files that may lie among surveys, and be chosen with them."""


def check_file(path: Path) -> None:
    """Refuse what can't be a heightmap."""
    if not path.stat().st_size or not path.is_file():
        raise ValueNoiseError("it is empty" if path.is_file() else "it is not a file")
    if path.suffix.lower() not in SUFFIXES:
        raise ValueNoiseError(f"its name must end in one of {', '.join(SUFFIXES)}")


def open_raster(
    path: Path, encoding: str, shape: GridSize | None, whole: bool, bare: bool = False
) -> Raster:
    """Open a file in the format that its name ends in, with its rows from the south.

    With `whole`, a picture that is too large to keep is refused before it is decoded. With `bare`,
    masks, sidecars and coordinate systems are left out, as they were up to format 2.
    """
    check_file(path)
    suffix = path.suffix.lower()
    if suffix == ARCHIVE:
        raise ValueNoiseError("a saved source doesn't say where it lies; read it alone")
    notes = None if suffix in _SURVEYS else notes_for(path)
    if suffix in _SURVEYS:
        raster = _SURVEYS[suffix](path)
    elif suffix in _IMAGES:
        raster = _open_image(path, encoding, whole, bare)
    elif suffix not in _HEADERLESS:
        raster = open_npy(path)
    elif notes and path.stat().st_size == 2 * math.prod(notes.shape):
        raster = raw.open_raw(path, notes.shape, ours=True)
    else:
        raster = raw.open_raw(path, shape)
    if notes:
        return notes.applied(raster, path, suffix in _HEADERLESS)
    if not bare:
        raster = with_sidecars(raster, path)
        if raster.encoding != "grey" and not raster.position:
            raster = images.addressed(raster, path)
    return raster.upright()


def _open_image(path: Path, encoding: str, whole: bool, bare: bool) -> Raster:
    header = read_header(path)
    check_shape(header.columns, header.rows, LARGEST_SIDE if whole else math.inf)
    raster = images.open_image(path, header, encoding, bare)
    if header.images:
        raster = geotiff.georeferenced(raster, header.images[0], bare)
    return raster if bare else geotiff.masked(raster, path, header)
