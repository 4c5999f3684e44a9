"""The tags of the images in a TIFF or a BigTIFF."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO, Literal

import numpy as np

from ...arrays import Array

SUBFILE_TYPE, WIDTH, HEIGHT, BITS, COMPRESSION, PHOTOMETRIC = 254, 256, 257, 258, 259, 262
FILL_ORDER, STRIP_OFFSETS, ORIENTATION, CHANNELS, STRIP_ROWS = 266, 273, 274, 277, 278
STRIP_BYTES, PLANAR, PREDICTOR, TILE_WIDTH, TILE_HEIGHT = 279, 284, 317, 322, 323
TILE_OFFSETS, TILE_BYTES, EXTRA_CHANNELS, SAMPLE_FORMAT = 324, 325, 338, 339
PIXEL_SCALE, TIE_POINT, TRANSFORMATION = 33550, 33922, 34264

_GDAL_NO_DATA = 42113
_TYPES = {1: "u1", 2: "u1", 3: "u2", 4: "u4", 11: "f4", 12: "f8", 16: "u8"}
_LONGEST_TAG = 2**26
_MOST_IMAGES = 64


@dataclass(frozen=True, eq=False)
class TiffTags:
    """One image's tags by their numbers. `order` is the file's byte order, as NumPy writes it."""

    order: Literal["<", ">"]
    values: dict[int, Array]

    def whole(self, tag: int, default: int | None = None) -> int:
        """A tag's first value. Raises KeyError if it is missing and has no default."""
        if default is not None and tag not in self.values:
            return default
        return int(self.values[tag][0])

    def reals(self, tag: int) -> list[float]:
        """All of a tag's values, or none."""
        return [float(value) for value in self.values.get(tag, ())]

    def text(self, tag: int) -> str:
        """A tag's text, or ""."""
        stored = self.values[tag].tobytes() if tag in self.values else b""
        return stored.decode("latin-1").strip("\0 ")

    @property
    def is_georeferenced(self) -> bool:
        return PIXEL_SCALE in self.values or TRANSFORMATION in self.values

    @property
    def no_data(self) -> float | None:
        """The number that marks missing data, from GDAL's tag."""
        text = self.text(_GDAL_NO_DATA)
        return float(text.replace(",", ".")) if text and "#" not in text else None  # 1.#QNAN

    @property
    def sample(self) -> str:
        """The type of the stored numbers, by NumPy's name for it."""
        kind = {1: "uint", 2: "int", 3: "float", 4: "uint"}.get(self.whole(SAMPLE_FORMAT, 1))
        return f"{kind or 'complex'}{max(self.whole(BITS, 1), 8)}"


def unpack(stream: BinaryIO, layout: str) -> tuple[int, ...]:
    """Read the next numbers, in a layout of the `struct` module."""
    return struct.unpack(layout, stream.read(struct.calcsize(layout)))


def read_tags(stream: BinaryIO) -> Iterator[TiffTags]:
    """Each image's tags in turn. Overviews and masks are images too."""
    stream.seek(0)
    order: Literal["<", ">"] = "<" if stream.read(2) == b"II" else ">"

    def take(layout: str) -> tuple[int, ...]:
        return unpack(stream, order + layout)

    big = take("H") == (43,)
    offset, width = ("Q", 8) if big else ("I", 4)
    (image,) = take("4xQ" if big else "I")
    for _ in range(_MOST_IMAGES):
        stream.seek(image)
        count, first = min(take("Q" if big else "H")[0], 4096), stream.tell()
        values = {}
        for index in range(count):
            stream.seek(first + index * (4 + 2 * width))
            tag, kind, length = take("HH" + offset)
            if kind in _TYPES and 0 < length < _LONGEST_TAG:
                stored = np.dtype(order + _TYPES[kind])
                if length * stored.itemsize > width:
                    stream.seek(take(offset)[0])
                values[tag] = np.frombuffer(stream.read(length * stored.itemsize), stored, length)
        yield TiffTags(order, values)
        stream.seek(first + count * (4 + 2 * width))
        if not (image := take(offset)[0]):
            return
