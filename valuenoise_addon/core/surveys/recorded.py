"""A heightmap as a setting. A recipe records its checksum and measures, but not its heights."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Kind
from .coordinates.projections import Pair
from .heightmap import Heightmap, Measured
from .provenance import Provenance
from .readers.raster import LARGEST_SIDE
from .samples import checked_pair, checked_spacing


@dataclass(frozen=True)
class MissingHeightmap(Measured):
    """A heightmap's record in a recipe. Reading its heights raises an error that asks for them."""

    checksum: str
    samples: tuple[int, int]
    spacing: Pair | None
    relief: float | None
    corner: tuple[int, int]
    provenance: Provenance = Provenance()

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
            samples = checked_pair(name, value["samples"], least=2, most=LARGEST_SIDE)
            corner = checked_pair(name, value["corner"], least=0)
            relief = None if value["relief"] is None else float(value["relief"])
            checksum, spacing = bytes.fromhex(value["checksum"]).hex(), value["spacing"]
            measures = samples, checked_spacing(spacing), relief, corner
            return MissingHeightmap(checksum, *measures, Provenance.of(value.get("reading", {})))
        except (KeyError, TypeError, ValueError, OverflowError):
            raise refusal(name, value, "that names no heightmap; save the recipe again") from None

    def plain(self, value: Heightmap | MissingHeightmap | None) -> dict[str, object] | None:
        if value is None:
            return None
        names, reading = ("checksum", "samples", "spacing", "relief", "corner"), value.provenance
        record = {name: getattr(value, name) for name in names}
        return record | ({"reading": reading.for_recipe()} if reading.for_recipe() else {})

    def describe(self) -> str:
        return "a Heightmap, as from Heightmap.read, or None"
