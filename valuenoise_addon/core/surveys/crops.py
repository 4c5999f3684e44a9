"""The part of a heightmap to keep, in shares of its sides or in metres."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import real_array
from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Whole
from .coordinates.projections import Pair
from .readers.raster import LARGEST_SIDE, GridSize

_WHOLE = (0.0, 0.0, 1.0, 1.0)


@dataclass(frozen=True)
class Crop:
    """West, south, east and north, from the south-west sample."""

    box: tuple[float, ...] = _WHOLE
    in_metres: bool = False

    @classmethod
    def checked(cls, region: ArrayLike | None, region_metres: ArrayLike | None) -> "Crop":
        box = real_array("region", _WHOLE if region is None else region)
        if box.shape != (4,) or not (0 <= box[0] < box[2] <= 1 and 0 <= box[1] < box[3] <= 1):
            raise refusal("region", region, "it must be u0, v0, u1, v1, each rising within 0 to 1")
        shares = cls(tuple(box.tolist()))
        if region_metres is None:
            return shares
        if not shares.is_whole:
            raise ValueNoiseError("region and region_metres both crop the heightmap; leave one out")
        box = real_array("region_metres", region_metres)
        if box.shape != (4,) or not (0 <= box[0] < box[2] and 0 <= box[1] < box[3]):
            reason = "it must be west, south, east, north, each rising from 0"
            raise refusal("region_metres", region_metres, reason)
        return cls(tuple(box.tolist()), in_metres=True)

    @property
    def is_whole(self) -> bool:
        return self == Crop()

    def spans(self, samples: GridSize, spacing: Pair | None) -> tuple[range, range]:
        """The rows and the columns. A crop in metres stops at the far edges."""
        name, cells = "region_metres" if self.in_metres else "region", np.subtract(samples, 1)
        corners = np.reshape(self.box, (2, 2))
        if not self.in_metres:
            corners = corners * cells
        elif spacing is None:
            raise refusal(name, self.box, "the heightmap doesn't tell its size; use region")
        elif ((corners := corners / spacing)[0] >= cells).any():
            sides = "{:.0f} by {:.0f}".format(*cells * spacing)
            raise refusal(name, self.box, f"the heightmap is only {sides} m")
        first, last = np.rint(np.minimum(corners, cells)).astype(int).tolist()
        if first[0] == last[0] or first[1] == last[1]:
            raise refusal(name, self.box, "that is less than one cell of the heightmap")
        return range(first[1], last[1] + 1), range(first[0], last[0] + 1)


def checked_max_samples(max_samples: int | None) -> int | None:
    """The most samples to keep along a side, or None for all."""
    return None if max_samples is None else Whole(2, LARGEST_SIDE).check("max_samples", max_samples)
