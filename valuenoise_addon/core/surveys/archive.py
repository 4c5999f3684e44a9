"""Our own .npz, which holds all of a heightmap exactly. A .blend file stores one too."""

import json
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import IO

import numpy as np

from ..arrays import Array
from ..errors import ValueNoiseError
from .provenance import ElevationGrid, Provenance
from .readers import ARCHIVE
from .readers.npy import read_array

_PROVENANCE = "provenance.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, KeyError, TypeError, ValueError)


def is_archive(files: Sequence[Path]) -> bool:
    """Whether they are one such file."""
    return len(files) == 1 and files[0].suffix.lower() == ARCHIVE


def read_npz(file: Path | IO[bytes]) -> ElevationGrid:
    """Those of format 2 have no provenance."""
    try:
        with zipfile.ZipFile(file) as archive:

            def member(name: str) -> Array:
                with archive.open(name) as stream:
                    return read_array(stream, archive.getinfo(name).file_size)

            (dx, dy), (metres, _) = member("measures.npy").tolist()
            names = archive.namelist()
            told = json.loads(archive.read(_PROVENANCE)) if _PROVENANCE in names else {}
            return ElevationGrid(
                member("heights.npy"),
                (dx, dy) if dx else None,
                metres,
                member("protected.npy") if "protected.npy" in names else None,
                provenance=Provenance.of(told),
            )
    except _DAMAGE:
        raise ValueNoiseError("it is damaged, or Value Noise did not write it") from None


def write_npz(stream: IO[bytes], grid: ElevationGrid) -> None:
    """Write the archive that `read_npz` reads."""
    arrays = {
        "heights": grid.heights,
        "measures": np.array([grid.spacing or (0, 0), (grid.metres, 0)], np.float64),
        "protected": grid.protected,
    }
    with zipfile.ZipFile(stream, "w") as archive:
        for name, array in arrays.items():
            if array is not None:
                with archive.open(f"{name}.npy", "w") as member:
                    np.save(member, array)
        with archive.open(_PROVENANCE, "w") as member:
            member.write(json.dumps(grid.provenance.plain()).encode())
