"""An image's size and type from its first bytes, so that it can be refused before it is decoded."""

import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from ...errors import ValueNoiseError
from . import tiff

_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


@dataclass(frozen=True)
class Header:
    """`sample` is the type of the stored numbers, by NumPy's name for it."""

    format: str
    columns: int
    rows: int
    sample: str
    tags: tiff.Tags = field(default_factory=dict)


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
    raise ValueNoiseError("it holds no PNG, JPEG, EXR or TIFF image")


def _png(stream: BinaryIO) -> Header:
    columns, rows, bits = tiff.unpack(stream, ">12xIIB")
    return Header("PNG", columns, rows, "uint16" if bits == 16 else "uint8")


def _jpeg(stream: BinaryIO) -> Header:
    stream.seek(2)
    while True:
        lead, marker, length = tiff.unpack(stream, ">BBH")
        if lead != 0xFF or length < 2:
            raise ValueError
        if marker in _JPEG_FRAMES:
            rows, columns = tiff.unpack(stream, ">xHH")
            return Header("JPEG", columns, rows, "uint8")
        stream.seek(-3 if marker == 0xFF else length - 2, 1)  # a marker may be padded


def _exr(stream: BinaryIO) -> Header:
    stream.seek(8)
    while True:
        start = stream.tell()
        name, kind, _ = stream.read(520).split(b"\0", 2)
        stream.seek(start + len(name) + len(kind) + 2)
        (length,) = tiff.unpack(stream, "<I")
        if name == b"dataWindow":
            left, top, right, bottom = tiff.unpack(stream, "<4i")
            return Header("EXR", right - left + 1, bottom - top + 1, "float32")
        if not name:
            raise ValueError
        stream.seek(length, 1)


def _tiff(stream: BinaryIO) -> Header:
    tags = tiff.read_tags(stream)
    kind = {2: "int", 3: "float"}.get(int(tags.get(tiff.SAMPLE_FORMAT, (1,))[0]), "uint")
    sample = f"{kind}{max(int(tags.get(tiff.BITS, (1,))[0]), 8)}"
    return Header("TIFF", int(tags[tiff.WIDTH][0]), int(tags[tiff.HEIGHT][0]), sample, tags)


_READERS = {
    (b"\x89PNG",): _png,
    (b"\xff\xd8\xff",): _jpeg,
    (b"v/1\x01",): _exr,
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"): _tiff,
}
