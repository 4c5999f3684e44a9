"""How a heightmap's files are read, and what is kept of that beside its heights."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any

from ..arrays import Array, real_array
from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Choice, Whole
from .coordinates.projections import Pair
from .readers import SIDECARS
from .readers.encodings import ENCODINGS
from .readers.raster import GridSize
from .samples import checked_pair

ENCODING = Choice(ENCODINGS)
UNITS = Choice(("auto", "metres", "feet"))

Files = str | Path | Sequence[str | Path]


def checked_files(path: Files) -> tuple[Path, ...]:
    """Each file once, without the sidecars that were chosen along with them."""
    given = (
        list(path)
        if isinstance(path, Sequence | Iterator) and not isinstance(path, str)
        else [path]
    )
    if not given or not all(isinstance(each, str | PathLike) for each in given):
        raise refusal("the heightmap's path", path, "it must name a file, or be a list of files")
    files = tuple(dict.fromkeys(map(Path, given)))
    return tuple(file for file in files if file.suffix.lower() not in SIDECARS) or files


@contextlib.contextmanager
def naming(files: Sequence[Path]) -> Iterator[None]:
    """Put the files' names in any error that they cause."""
    try:
        yield
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        others = f", joined with {len(files) - 1} more," * (len(files) > 1)
        message = f"the heightmap {str(files[0])!r}{others} can't be used: {cause}"
        raise ValueNoiseError(message) from None


@dataclass(frozen=True)
class ReadOptions:
    """What the user tells about files that don't tell it themselves."""

    encoding: str = "auto"
    shape: GridSize | None = None
    units: str = "auto"
    no_data: tuple[float, ...] = ()

    @classmethod
    def checked(
        cls,
        encoding: str = "auto",
        shape: GridSize | None = None,
        units: str = "auto",
        no_data: float | Sequence[float] = (),
    ) -> "ReadOptions":
        return cls(
            ENCODING.check("encoding", encoding),
            None if shape is None else checked_pair("shape", shape, least=2),
            UNITS.check("units", "metres" if str(units).lower() == "meters" else units),
            tuple(real_array("no_data", no_data).ravel().tolist()),
        )

    def given(self) -> dict[str, Any]:
        """Those that aren't at their defaults."""
        return {f.name: v for f in fields(self) if (v := getattr(self, f.name)) != f.default}


@dataclass(frozen=True)
class Provenance:
    """What was understood of a heightmap's files. Its checksum doesn't depend on this."""

    options: ReadOptions = ReadOptions()
    step: int = 1
    """So many of the files' samples along each axis were averaged into one."""
    unit: str = ""
    """The name of the unit that the files' heights were in."""
    above_sea: bool = False
    """Whether it is a survey of the Earth, whose heights count from the sea."""
    latitude: float | None = None
    remarks: tuple[str, ...] = ()

    def for_recipe(self) -> dict[str, object]:
        """What it takes to read the same heights again, if that is anything."""
        return self.options.given() | ({"step": self.step} if self.step > 1 else {})

    def plain(self) -> dict[str, object]:
        """All of it, for JSON."""
        rest = {name: value for name, value in asdict(self).items() if name != "options"}
        return self.options.given() | rest

    @classmethod
    def of(cls, plain: Mapping[str, Any]) -> "Provenance":
        """From `plain` or `for_recipe`."""
        plain = dict(plain)
        options = {f.name: plain[f.name] for f in fields(ReadOptions) if f.name in plain}
        return cls(
            ReadOptions.checked(**options),
            Whole(1, 2**20).check("step", plain.get("step", 1)),
            str(plain.get("unit", "")),
            bool(plain.get("above_sea")),
            None if plain.get("latitude") is None else float(plain["latitude"]),
            tuple(map(str, plain.get("remarks", ()))),
        )


@dataclass(frozen=True, eq=False)
class ElevationGrid:
    """The parts of a `Heightmap`, before they are checked."""

    heights: Array
    spacing: Pair | None = None
    metres: bool = False
    protected: Array | None = None
    corner: GridSize = (0, 0)
    provenance: Provenance = Provenance()
    files: tuple[Path, ...] = ()
