"""An image's size and type from its first bytes, so that it can be refused before it is decoded."""

import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ...errors import ValueNoiseError
from .tiff_tags import HEIGHT, WIDTH, TiffTags, read_tags, unpack

_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_WEBP_SIDE = 2**14 - 1


@dataclass(frozen=True)
class Header:
    """`sample` is the type of the stored numbers, by NumPy's name for it."""

    format: str
    columns: int
    rows: int
    sample: str
    images: tuple[TiffTags, ...] = ()
    """The tags of each image, if it is a TIFF."""
    is_lossy: bool = False


def read_header(path: Path) -> Header:
    """Tell the format by the file's content, since its name may be wrong."""
    with path.open("rb") as stream:
        start = stream.read(4)
        for signatures, reader in _READERS.items():
            if start.startswith(signatures):
                try:
                    return reader(stream)
                except (struct.error, KeyError, ValueError, OverflowError, OSError):
                    raise ValueNoiseError("its header is damaged or cut short") from None
    raise ValueNoiseError("it holds no PNG, JPEG, WebP, EXR or TIFF image")


def _png(stream: BinaryIO) -> Header:
    columns, rows, bits = unpack(stream, ">12xIIB")
    return Header("PNG", columns, rows, "uint16" if bits == 16 else "uint8")


def _jpeg(stream: BinaryIO) -> Header:
    stream.seek(2)
    while True:
        lead, marker, length = unpack(stream, ">BBH")
        if lead != 0xFF or length < 2:
            raise ValueError
        if marker in _JPEG_FRAMES:
            rows, columns = unpack(stream, ">xHH")
            return Header("JPEG", columns, rows, "uint8", is_lossy=True)
        stream.seek(-3 if marker == 0xFF else length - 2, 1)  # a marker may be padded


def _exr(stream: BinaryIO) -> Header:
    stream.seek(8)
    while True:
        start = stream.tell()
        name, kind, _ = stream.read(520).split(b"\0", 2)
        stream.seek(start + len(name) + len(kind) + 2)
        (length,) = unpack(stream, "<I")
        if name == b"dataWindow":
            left, top, right, bottom = unpack(stream, "<4i")
            return Header("EXR", right - left + 1, bottom - top + 1, "float32")
        if not name:
            raise ValueError
        stream.seek(length, 1)


def _tiff(stream: BinaryIO) -> Header:
    first, *_ = images = tuple(read_tags(stream))
    return Header("TIFF", first.whole(WIDTH), first.whole(HEIGHT), first.sample, images)


def _webp(stream: BinaryIO) -> Header:
    stream.seek(4)
    (length,), kind = unpack(stream, "<I"), stream.read(4)
    if kind != b"WEBP" or stream.seek(0, 2) < length + 8:
        raise ValueError
    stream.seek(12)
    while True:
        name, (length,) = stream.read(4), unpack(stream, "<I")
        if name == b"VP8L":
            (bits,) = unpack(stream, "<xI")
            return Header("WebP", (bits & _WEBP_SIDE) + 1, (bits >> 14 & _WEBP_SIDE) + 1, "uint8")
        if name == b"VP8 ":
            columns, rows = (side & _WEBP_SIDE for side in unpack(stream, "<6xHH"))
            return Header("WebP", columns, rows, "uint8", is_lossy=True)
        stream.seek(length + length % 2, 1)


_READERS = {
    (b"\x89PNG",): _png,
    (b"\xff\xd8\xff",): _jpeg,
    (b"RIFF",): _webp,
    (b"v/1\x01",): _exr,
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"): _tiff,
}
