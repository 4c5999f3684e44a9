"""Where a terrain's places lie in the plan of farmland, and what that means for its plants."""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from . import crops
from .crops import HEADLAND, is_crop
from .inputs import Brush, Named
from .parcels import Parcel, to_edge
from .swatches import WIDEST, seed_shift

CROPPED, GRAZED, WOODED = 0, 0.385, (0.52, 0.75)
"""What stands for the noise of woods: in a crop, in a pasture, and at a copse's edge and middle."""

COPSE_EDGE = 25
"""The metres over which a copse thickens."""


@dataclass(frozen=True)
class Farms:
    """Places are in scene units from the terrain's middle, and `rate` turns them into images."""

    seed: int
    rate: float

    def _in_image(self, x: Array, y: Array) -> tuple[Array, Array]:
        du, dv = seed_shift(self.seed)
        u, v = np.broadcast_arrays(x * np.float64(self.rate) + du, y * np.float64(self.rate) + dv)
        return u, v

    def parcel(self, x: Array, y: Array) -> Parcel:
        """The field at each place."""
        return Parcel.at(*self._in_image(x, y))

    def onto_hedge(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The places, each moved to about the nearest edge of its field."""
        east, north = to_edge(*self._in_image(x, y))
        return x + east / (self.rate * WIDEST), y + north / (self.rate * WIDEST)

    def woodiness(self, x: Array, y: Array) -> Array:
        """It takes the place of the noise that parts woods from clearings."""
        parcel = self.parcel(x, y)
        copse = WOODED[0] + (WOODED[1] - WOODED[0]) * smoothstep(0, COPSE_EDGE, parcel.inside)
        grazed = (parcel.inside < HEADLAND[0]) | (is_crop(parcel.crop, "pasture") > 0)
        return np.select([is_crop(parcel.crop, "wood") > 0, grazed], [copse, GRAZED], CROPPED)

    def sown(self, brush: Brush, x: Array, y: Array, arable: Array, season: str) -> Named:
        """What `crops.sown` gives at these places."""
        u, v = self._in_image(x, y)
        parcel = Parcel.at(u, v)
        turns = parcel.bearing / 2
        across = WIDEST * (u * portable.sin_turns(turns + 0.25) + v * portable.sin_turns(turns))
        colors = crops.crop_colors(season)
        return crops.sown(brush, parcel.crop, parcel.inside, across.astype("f"), arable, colors)
