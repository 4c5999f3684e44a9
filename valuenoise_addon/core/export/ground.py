"""What an export reads its land from."""

from dataclasses import dataclass
from typing import Protocol

from ..arrays import Array
from ..steps import Steps
from ..terrain import Land, Terrain
from ..terrain.build import Prepared
from ..terrain.stages import pipeline_of, scale_of
from ..terrain.window import Window


class ExportedGround(Protocol):
    """Land that can be read through any window: a `BuiltGround` terrain, or a sculpted mesh."""

    @property
    def terrain(self) -> Terrain:
        """The settings."""

    @property
    def limits(self) -> tuple[float, float]:
        """Heights that no sample at any resolution passes."""

    def heights_in(self, window: Window) -> Steps[Array]:
        """The heights alone."""

    def land_in(self, window: Window) -> Steps[Land]:
        """The heights, the masks and the water."""


@dataclass(frozen=True, eq=False)
class BuiltGround:
    """A terrain whose world stages are done, so that any process can build any window."""

    terrain: Terrain
    prepared: Prepared

    @property
    def limits(self) -> tuple[float, float]:
        return scale_of(self.terrain).limits

    def heights_in(self, window: Window) -> Steps[Array]:
        return self.prepared.heights(window)

    def land_in(self, window: Window) -> Steps[Land]:
        return self.prepared.land(window)


def prepare(terrain: Terrain, resolution: int) -> Steps[BuiltGround]:
    """Run the world's stages, on the grid that serves this resolution."""
    return BuiltGround(terrain, (yield from pipeline_of(terrain, resolution).prepare()))
