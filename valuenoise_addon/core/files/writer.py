"""What every raster format has in common, and the two that are uncompressed rows of numbers."""

from typing import BinaryIO, ClassVar

import numpy as np

from ..arrays import Array


class Format:
    """Writes one raster. The first strip sets its type and channels, and the last one ends it."""

    floats: ClassVar[bool] = False
    """Whether it holds real values, rather than whole numbers that span a range."""
    top_first: ClassVar[bool] = True
    color: ClassVar[bool] = True

    def __init__(
        self, stream: BinaryIO, width: int, height: int, upside_down: bool = False
    ) -> None:
        """With `upside_down`, the last row to come is stored first. PNG and EXR can't do that."""
        self.stream, self.width, self.height, self.rows = stream, width, height, 0
        self.upside_down, self._start = upside_down, 0

    def write(self, strip: Array) -> None:
        """Add the next rows."""
        if not len(strip):
            return
        if not self.rows:
            self._begin(strip)
            self._start = self.stream.tell()
        self._append(strip)
        self.rows += len(strip)
        if self.rows == self.height:
            self._end()

    def _begin(self, strip: Array) -> None:
        """Write what comes before the rows."""

    def _append(self, strip: Array) -> None:
        if self.upside_down:
            self.stream.seek(self._start + (self.height - self.rows - len(strip)) * strip[0].nbytes)
            strip = strip[::-1]
        self.stream.write(strip.astype(strip.dtype.newbyteorder("<"), copy=False).tobytes())

    def _end(self) -> None:
        """Write what comes after the rows."""


class Raw(Format):
    """16-bit little-endian numbers with no header."""

    color = False


class Npy(Format):
    """NumPy's own format, which holds the array as it is."""

    floats = True
    top_first = False

    def _begin(self, strip: Array) -> None:
        header = {"descr": "<f4", "fortran_order": False, "shape": (self.height, *strip.shape[1:])}
        np.lib.format.write_array_header_1_0(self.stream, header)  # type: ignore[no-untyped-call]
