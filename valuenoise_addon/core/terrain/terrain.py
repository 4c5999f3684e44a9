"""`Terrain`: a piece of land, made from a preset or a heightmap, and built on request."""

from dataclasses import dataclass
from typing import Any

from ..errors import refusal
from ..settings import declared
from ..settings.kinds import Choice
from ..steps import finish
from ..surveys.heightmap import Heightmap
from ..surveys.sea import sea_of
from .description import Description
from .land import Land
from .presets import PRESETS, SURVEYED
from .settings import Shape
from .stages import pipeline_of, window_of
from .window import Region

PRESET = Choice(tuple(PRESETS))


@dataclass(frozen=True)
class Terrain(Description):
    """A piece of land. With no other settings it is the plain noise, scaled to its height."""

    @classmethod
    def preset(cls, name: str = "alpine", **changes: Any) -> "Terrain":
        """A named terrain, with any setting changed by its own name."""
        return cls().replace(**PRESETS[PRESET.check("preset", name)]).replace(**changes)

    @classmethod
    def from_heightmap(
        cls, heightmap: Heightmap, preset: str | None = None, **changes: Any
    ) -> "Terrain":
        """A heightmap, with its lowest ground at z = 0 and a survey's sea at its own 0 m.

        A `preset` erodes and colours it.
        """
        if not isinstance(heightmap, Heightmap):
            raise refusal("heightmap", heightmap, "it must be a Heightmap; see Heightmap.read")
        style = cls().replace(**SURVEYED) if preset is None else cls.preset(preset)
        steepness = style.height / style.size  # for a file that tells one measure, or neither
        size = heightmap.size or (heightmap.relief or style.height) / steepness
        size = declared(cls)["size"].kind.check("size", changes.get("size", size))
        height = size * steepness if heightmap.relief is None else heightmap.relief
        own = {"size": size, "height": height, "shape": Shape(), "sea_level": 0, "keep_forms": 1}
        if sea := sea_of(heightmap):
            own["sea_level"] = sea.level
        return style.replace(heightmap=heightmap, **own).replace(**changes)

    @property
    def samples(self) -> tuple[int, int]:
        """The number of samples along x and y."""
        rows, columns = window_of(self).shape
        return columns, rows

    def build(self, region: Region | None = None) -> Land:
        """Compute the land, or only a `region` (u0, v0, u1, v1), at the full resolution."""
        return finish(pipeline_of(self).build(window_of(self, region)))
