"""The masks that tell materials and exports what each place is like."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, blocks, shifted
from ...steps import Steps
from ..land import MASK, SHAPE_MASKS, as_masks
from ..stage import Fields, WindowStage, World
from ..window import Window, sides


@dataclass(frozen=True)
class MeasureMasks(WindowStage):
    """Measures the finished heights."""

    size: float
    height: float
    reads, gives = ("heights",), as_masks(*SHAPE_MASKS)
    halo = 1

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        masks = measure(fields["heights"], spacings(self.size, window), self.height)
        return {MASK + name: mask for name, mask in masks.items()}


def spacings(size: float, window: Window) -> tuple[float, float]:
    """The distances between a window's samples along x and y, on a terrain of this size."""
    (x, y), (columns, rows) = sides(window.aspect), window.counts
    return size * x / columns, size * y / rows


def measure(
    bordered: Array, spacing: float | tuple[float, float], relief: float
) -> dict[str, Array]:
    """The masks that need only the heights, which come with a border of one sample."""
    (across, along), stride = np.broadcast_to(spacing, 2).tolist(), bordered.shape[1]
    height, slope, curvature = (np.empty(shifted(bordered).shape, np.float32) for _ in range(3))

    def inner(values: Array) -> Array:
        return values.reshape(-1, stride)[:, 1:-1]

    for band in blocks(len(height), 2**16 // stride):
        # As one long row, which NumPy takes fastest. What lands on the border is dropped.
        flat = bordered[band.start : band.stop + 2].ravel()
        here, east, west, north, south = (
            flat[stride + step :][: len(flat) - 2 * stride] for step in (0, 1, -1, stride, -stride)
        )
        np.multiply(inner(here), np.float32(1 / relief if relief > 1e-30 else 0), out=height[band])
        height[band].clip(0, 1, out=height[band])

        # Exported masks keep their bytes, so the order of these operations is fixed.
        steep, other = east - west, north - south
        for rise, run in ((steep, across), (other, along)):
            rise *= np.float32(0.5 / run)
            rise *= rise
        steep += other
        np.square(np.sqrt(steep, out=steep), out=other)
        other += 1
        # The sine of the slope's angle, which is far cheaper than the angle.
        np.divide(inner(steep), inner(np.sqrt(other, out=other)), out=slope[band])

        bulge = np.multiply(here, 4, out=steep)
        bulge -= east + north + west + south
        bulge *= np.float32(2 / (across + along))
        bulge /= 1 + 2 * np.abs(bulge, out=other)
        np.add(inner(bulge), 0.5, out=curvature[band])
    return {"height": height, "slope": slope, "curvature": curvature}
