"""Reads heightmap files. Each reader checks a file's size before it takes memory for it."""

from pathlib import Path

from ...errors import ValueNoiseError
from . import raw
from .esri import read_asc
from .images import read_image
from .notes import notes_for
from .survey import ElevationGrid, GridSize

_IMAGES = (".png", ".jpg", ".jpeg", ".exr", ".tif", ".tiff")
_HEADERLESS = (".r16", ".raw")
_SELF_DESCRIBED = {".hgt": raw.read_hgt, ".asc": read_asc, ".npz": raw.read_npz}
SUFFIXES = (*_IMAGES, *_HEADERLESS, ".npy", *_SELF_DESCRIBED)


def read_survey(path: Path, encoding: str, shape: GridSize | None) -> ElevationGrid:
    """Read a file in the format that its name ends in."""
    suffix = path.suffix.lower()
    if not path.stat().st_size or not path.is_file():
        raise ValueNoiseError("it is empty" if path.is_file() else "it is not a file")
    if suffix not in SUFFIXES:
        raise ValueNoiseError(f"its name must end in one of {', '.join(SUFFIXES)}")
    if suffix in _SELF_DESCRIBED:
        return _SELF_DESCRIBED[suffix](path)
    notes = notes_for(path)
    if suffix in _HEADERLESS:
        if notes and path.stat().st_size == 2 * notes.shape[0] * notes.shape[1]:
            survey = raw.read_raw(path, notes.shape, ours=True)
        else:
            survey = raw.read_raw(path, shape)
    else:
        survey = read_image(path, encoding) if suffix in _IMAGES else raw.read_npy(path)
    return notes.applied(survey, suffix in _HEADERLESS) if notes else survey
