"""OpenEXR: scan lines of 32-bit RGB, which is the one layout that Godot takes for heights."""

import struct
import zlib

import numpy as np

from ..arrays import Array
from .writer import Format

_FLOAT = 2
_ZIP_EACH_LINE = 2


class Exr(Format):
    """Grey values go into all three channels."""

    floats = True

    def _begin(self, strip: Array) -> None:
        box = struct.pack("<4i", 0, 0, self.width - 1, self.height - 1)
        channels = b"".join(
            struct.pack("<2si4xii", name, _FLOAT, 1, 1) for name in (b"B", b"G", b"R")
        )
        self.stream.write(struct.pack("<ii", 20000630, 2))
        for name, kind, data in (
            ("channels", "chlist", channels + b"\0"),
            ("compression", "compression", bytes([_ZIP_EACH_LINE])),
            ("dataWindow", "box2i", box),
            ("displayWindow", "box2i", box),
            ("lineOrder", "lineOrder", b"\0"),
            ("pixelAspectRatio", "float", struct.pack("<f", 1)),
            ("screenWindowCenter", "v2f", struct.pack("<2f", 0, 0)),
            ("screenWindowWidth", "float", struct.pack("<f", 1)),
        ):
            self.stream.write(f"{name}\0{kind}\0".encode() + struct.pack("<i", len(data)) + data)
        self.stream.write(b"\0")
        self._table = self.stream.tell()
        self._offsets: list[int] = []
        self.stream.write(bytes(8 * self.height))

    def _append(self, strip: Array) -> None:
        for y, row in enumerate(strip, self.rows):
            planes = np.broadcast_to(row.T, (3, self.width))[::-1]
            raw = np.ascontiguousarray(planes, "<f4").view(np.uint8).ravel()
            split = np.concatenate([raw[::2], raw[1::2]])
            split[1:] = split[1:] - split[:-1] + np.uint8(128)
            data = min(raw.tobytes(), zlib.compress(split.data, 1), key=len)
            self._offsets.append(self.stream.tell())
            self.stream.write(struct.pack("<ii", y, len(data)) + data)

    def _end(self) -> None:
        self.stream.seek(self._table)
        self.stream.write(np.array(self._offsets, "<u8").tobytes())
