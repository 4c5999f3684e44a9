"""PNG, with no gamma or profile chunk, so that no reader changes the numbers."""

import io
import struct
import zlib

import numpy as np

from ..arrays import Array
from .writer import Format

_COLOR_TYPES = {(): 0, (3,): 2, (4,): 6}
_UP = 2
"""The filter that stores each row as its difference from the one above."""


class Png(Format):
    """Grey, RGB or RGBA, at 8 or 16 bits."""

    def _begin(self, strip: Array) -> None:
        depth, kind = 8 * strip.itemsize, _COLOR_TYPES[strip.shape[2:]]
        self.stream.write(b"\x89PNG\r\n\x1a\n")
        self._chunk(b"IHDR", struct.pack(">IIBB3x", self.width, self.height, depth, kind))
        # Noise has no repeats, so run-length coding packs it as well and is three times as fast.
        self._packer = zlib.compressobj(1, strategy=zlib.Z_RLE)
        self._above = np.zeros(strip[0].nbytes, np.uint8)

    def _append(self, strip: Array) -> None:
        big_endian = np.ascontiguousarray(strip, strip.dtype.newbyteorder(">"))
        rows = big_endian.reshape(len(strip), -1).view(np.uint8)
        filtered = np.full((len(rows), rows.shape[1] + 1), _UP, np.uint8)
        np.subtract(rows[0], self._above, out=filtered[0, 1:])
        np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
        self._above = rows[-1].copy()
        if data := self._packer.compress(filtered.data):
            self._chunk(b"IDAT", data)

    def _end(self) -> None:
        self._chunk(b"IDAT", self._packer.flush())
        self._chunk(b"IEND", b"")

    def _chunk(self, name: bytes, data: bytes) -> None:
        checksum = zlib.crc32(data, zlib.crc32(name))
        self.stream.writelines([struct.pack(">I4s", len(data), name), data, checksum.to_bytes(4)])


def png_bytes(pixels: Array) -> bytes:
    """A whole image of 8- or 16-bit pixels, top row first, as a PNG."""
    stream = io.BytesIO()
    Png(stream, pixels.shape[1], len(pixels)).write(pixels)
    return stream.getvalue()
