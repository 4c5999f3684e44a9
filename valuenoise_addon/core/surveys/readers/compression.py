"""Decompresses a TIFF's blocks: with the standard library, or else with the image decoder."""

import itertools
import lzma
import struct
import tempfile
import zlib
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from . import tiff_tags as tag
from .decoding import can_decode, damaged, decode, no_decoder
from .headers import Header

UNCOMPRESSED, _LZW, _DEFLATE, _OLD_DEFLATE, _PACKBITS = 1, 5, 8, 32946, 32773
_LZMA, _ZSTD = 34925, 50000
CODECS = (UNCOMPRESSED, _LZW, _DEFLATE, _OLD_DEFLATE, _PACKBITS, _LZMA, _ZSTD)
WITHOUT_PREDICTOR = (UNCOMPRESSED, _PACKBITS)
RARE = {_ZSTD: "ZSTD", 34887: "LERC", 34712: "JPEG 2000", 50001: "WebP", 50002: "JPEG XL"}
RARE[52546] = RARE[50002]
"""The compressions that most builds of OpenImageIO and of Blender lack."""
_LARGEST_BLOCK = 2**31
_RESAVE = "save it again with gdal_translate -co COMPRESS=DEFLATE -co TILED=YES, or from QGIS"

Packed = tuple[bytes, int]
"""A block's bytes in the file, and the number of rows that they hold."""


def unsupported(what: str) -> ValueNoiseError:
    """The error for a TIFF that is sound, but that can't be decoded here."""
    return ValueNoiseError(f"it uses {what}, which can't be read here; {_RESAVE}")


def decompressed(codec: int, blocks: list[Packed], row_bytes: int) -> list[Array]:
    """Each block as rows of bytes."""
    if any(rows * row_bytes > _LARGEST_BLOCK for _, rows in blocks):
        raise unsupported("blocks of over 2 GB")
    if blocks and codec in (_LZW, _PACKBITS, _ZSTD):
        return _by_image_decoder(codec, blocks, row_bytes)
    return [_by_python(codec, data, rows, row_bytes) for data, rows in blocks]


def _by_python(codec: int, data: bytes, rows: int, row_bytes: int) -> Array:
    size = rows * row_bytes
    try:
        if codec != UNCOMPRESSED:
            inflater = lzma.LZMADecompressor() if codec == _LZMA else zlib.decompressobj()
            data = inflater.decompress(data, size + 1)  # one more, so that it checks its sum
    except (zlib.error, lzma.LZMAError) as error:
        raise damaged(str(error)) from None
    if len(data) < size:
        raise damaged()
    return np.frombuffer(data, np.uint8, size).reshape(rows, row_bytes)


def _by_image_decoder(codec: int, blocks: list[Packed], row_bytes: int) -> list[Array]:
    """Make the blocks the strips of an 8-bit grey TIFF, whose pixels are then their bytes."""
    if not can_decode():
        raise no_decoder("TIFFs with this compression")
    ends = list(itertools.accumulate(rows for _, rows in blocks))
    header = Header("TIFF", row_bytes, ends[-1], "uint8")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "blocks.tif")
        path.write_bytes(_grey_tiff(codec, blocks, header))
        try:
            bands = decode(path, header, range(header.rows), range(header.columns))
            pixels = np.concatenate([band.colors[..., 0] for _, _, band in bands])
        except ValueNoiseError:
            raise (
                unsupported(f"{RARE[codec]} compression") if codec in RARE else damaged()
            ) from None
    if codec in RARE and not pixels.any():  # Blender's loader may give black, and no error
        raise unsupported(f"{RARE[codec]} compression")
    return np.split(pixels, ends[:-1])


def _grey_tiff(codec: int, blocks: list[Packed], header: Header) -> bytes:
    lengths = [len(data) for data, _ in blocks]
    *starts, end = itertools.accumulate(lengths, initial=8)
    tags = {
        tag.WIDTH: [header.columns],
        tag.HEIGHT: [header.rows],
        tag.BITS: [8],
        tag.COMPRESSION: [codec],
        tag.PHOTOMETRIC: [1],
        tag.STRIP_OFFSETS: starts,
        tag.STRIP_ROWS: [blocks[0][1]],
        tag.STRIP_BYTES: lengths,
    }
    entries, lists = b"", b""
    for name, values in tags.items():
        place = values[0] if len(values) == 1 else end + len(lists)
        entries += struct.pack("<HHII", name, 4, len(values), place)
        lists += struct.pack(f"<{len(values)}I", *values)
    start = struct.pack("<4sI", b"II*\0", end + len(lists))
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    return b"".join([start, *(data for data, _ in blocks), lists, directory])
