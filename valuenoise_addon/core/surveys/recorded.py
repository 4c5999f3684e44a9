"""A heightmap as a setting. A recipe records its checksum and measures, but not its heights."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NoReturn

from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Kind
from .heightmap import Heightmap, Measured
from .readers.survey import Pair
from .samples import checked_pair, checked_spacing


@dataclass(frozen=True)
class MissingHeightmap(Measured):
    """A heightmap's record in a recipe. Reading its heights raises an error that asks for them."""

    checksum: str
    samples: tuple[int, int]
    spacing: Pair | None
    relief: float | None
    corner: tuple[int, int]

    @property
    def ground(self) -> NoReturn:
        raise ValueNoiseError(
            f"the recipe needs its heightmap of {self.samples[0]} by {self.samples[1]} samples "
            f"(checksum {self.checksum}); give that file too, with --heightmap or heightmap="
        )

    heights = protected = ground


@dataclass(frozen=True)
class OptionalHeightmap(Kind):
    """A heightmap or None. A recipe holds its checksum and measures, and never a path."""

    is_data = True

    def check(self, name: str, value: Any) -> Heightmap | MissingHeightmap | None:
        if value is None or isinstance(value, Heightmap | MissingHeightmap):
            return value
        if not isinstance(value, Mapping):
            raise refusal(name, value, f"it must be {self.describe()}")
        try:
            samples = checked_pair(name, value["samples"], least=2)
            corner = checked_pair(name, value["corner"], least=0)
            relief = None if value["relief"] is None else float(value["relief"])
            checksum, spacing = bytes.fromhex(value["checksum"]).hex(), value["spacing"]
            return MissingHeightmap(checksum, samples, checked_spacing(spacing), relief, corner)
        except (KeyError, TypeError, ValueError, OverflowError):
            raise refusal(name, value, "that names no heightmap; save the recipe again") from None

    def plain(self, value: Heightmap | MissingHeightmap | None) -> dict[str, object] | None:
        if value is None:
            return None
        return {item.name: getattr(value, item.name) for item in fields(MissingHeightmap)}

    def describe(self) -> str:
        return "a Heightmap, as from Heightmap.read, or None"


def supplied(
    wanted: Heightmap | MissingHeightmap | None, given: Heightmap | str | Path
) -> Heightmap:
    """The heightmap that a recipe names, out of the given one or its file, cropped as it was."""
    found = given if isinstance(given, Heightmap) else Heightmap.read(given)
    if wanted is None or found.checksum == wanted.checksum:
        return found
    with contextlib.suppress(ValueNoiseError):
        if (part := found._part(*wanted.corner, *wanted.samples)).checksum == wanted.checksum:
            return part
    raise ValueNoiseError(
        f"the recipe was made from another heightmap (checksum {wanted.checksum}, not "
        f'{found.checksum}); give that one, or set "heightmap" to null in the recipe'
    )
