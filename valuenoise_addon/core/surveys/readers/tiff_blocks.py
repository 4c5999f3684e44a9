"""Any window of a TIFF's numbers, from only the tiles or strips that it touches.

OpenImageIO gives zeros or noise for tiles of 64-bit floats, and Blender's loader reads only whole
images of a few types. So they serve only to decompress (see `compression`).
"""

import itertools
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ...arrays import Array
from . import tiff_tags as tag
from .compression import CODECS, UNCOMPRESSED, WITHOUT_PREDICTOR, decompressed
from .decoding import MOST_CHANNELS, PixelBlocks, Pixels, damaged, many_channels
from .raster import BLOCK_SAMPLES, GridSize, overlap, pieces, rows_per_block, within

_INVERTED, _GREY, _RGB, _MASK = 0, 1, 2, 4
_ALPHAS = (1, 2)
_DIFFERENCES, _FLOAT_DIFFERENCES = 2, 3
_SAMPLES = (
    *(f"{kind}{bits}" for kind in ("uint", "int") for bits in (8, 16, 32, 64)),
    *(f"float{bits}" for bits in (16, 32, 64)),
)


@dataclass(frozen=True, eq=False)
class TiffImage:
    """One image of a file."""

    path: Path
    tags: tag.TiffTags

    @property
    def is_plain(self) -> bool:
        """Whether its blocks hold plain numbers, and not a palette's indices or a JPEG."""
        whole = self.tags.whole
        kinds = (_GREY, _RGB, _MASK, *[_INVERTED] * self.tags.is_georeferenced)
        return (
            whole(tag.COMPRESSION, UNCOMPRESSED) in CODECS
            and whole(tag.PHOTOMETRIC, _GREY) in kinds
            and (whole(tag.BITS, 1) % 8 == 0 or whole(tag.PHOTOMETRIC, _GREY) == _MASK)
            and self.tags.sample in _SAMPLES
            and whole(tag.FILL_ORDER, 1) == 1
        )

    def pixels(self, rows: range, columns: range) -> PixelBlocks:
        """The window in parts of a bounded size."""
        width, height = self._block
        across = max(BLOCK_SAMPLES // (width * height), 1) * width
        down = max(rows_per_block(max(min(len(columns), across), width)) // height, 1) * height
        channels = self.tags.whole(tag.CHANNELS, 1)
        has_alpha = any(kind in _ALPHAS for kind in self.tags.reals(tag.EXTRA_CHANNELS)[-1:])
        colors = channels - (has_alpha and channels > 1)
        is_rgb = colors == 3 or (colors > 3 and self.tags.whole(tag.PHOTOMETRIC, _GREY) == _RGB)
        if channels > MOST_CHANNELS or not (colors == 1 or is_rgb):
            raise many_channels(f"{colors} bands")
        for band, span in itertools.product(pieces(rows, down), pieces(columns, across)):
            stored = self.read(band, span)
            alpha = stored[..., -1] if colors < channels else None
            yield band.start, span.start, Pixels(stored[..., : min(colors, 3)], alpha)

    def read(self, rows: range, columns: range) -> Array:
        """The window as [row, column, channel]."""
        planes = self.tags.whole(tag.CHANNELS, 1) // self._interleaved
        return np.dstack([self._plane(plane, rows, columns) for plane in range(planes)])

    @cached_property
    def _block(self) -> GridSize:
        """The size of a tile or a strip. Strips that aren't compressed are read a row at a time."""
        whole = self.tags.whole
        if self._is_tiled:
            size = whole(tag.TILE_WIDTH), whole(tag.TILE_HEIGHT, 0)
        else:
            size = whole(tag.WIDTH), 1 if self._is_by_rows else self._strip_rows
        if min(size) < 1:
            raise damaged("its blocks have no size")
        return size

    @property
    def _is_tiled(self) -> bool:
        return tag.TILE_WIDTH in self.tags.values

    @property
    def _is_by_rows(self) -> bool:
        return not self._is_tiled and self.tags.whole(tag.COMPRESSION, 1) == UNCOMPRESSED

    @property
    def _strip_rows(self) -> int:
        height = self.tags.whole(tag.HEIGHT)
        return min(self.tags.whole(tag.STRIP_ROWS, height) or height, height)

    @property
    def _interleaved(self) -> int:
        """How many channels each block holds."""
        return 1 if self.tags.whole(tag.PLANAR, 1) == 2 else self.tags.whole(tag.CHANNELS, 1) or 1

    @cached_property
    def _row_bytes(self) -> int:
        return -(-self._block[0] * self._interleaved * self.tags.whole(tag.BITS, 1) // 8)

    def _extent(self, plane: int, row: int, column: int) -> tuple[int, int]:
        """Where in the file the block at this sample starts, and its length."""
        values, (width, height) = self.tags.values, self._block
        height = height if self._is_tiled else self._strip_rows
        across, down = (
            -(-self.tags.whole(name) // side)
            for name, side in ((tag.WIDTH, width), (tag.HEIGHT, height))
        )
        index = (plane * down + row // height) * across + column // width
        try:
            start = int(values.get(tag.TILE_OFFSETS, values.get(tag.STRIP_OFFSETS, ()))[index])
            if self._is_by_rows:
                return start and start + row % height * self._row_bytes, self._row_bytes
            return start, int(values.get(tag.TILE_BYTES, values.get(tag.STRIP_BYTES, ()))[index])
        except IndexError:
            raise damaged("a block is not listed") from None

    def _plane(self, plane: int, rows: range, columns: range) -> Array:
        (width, height), size = self._block, self.path.stat().st_size
        window = np.zeros((len(rows), len(columns), self._interleaved), self.tags.sample)
        places, packed = [], []
        with self.path.open("rb") as stream:
            for band, span in itertools.product(pieces(rows, height), pieces(columns, width)):
                top, left = band.start // height * height, span.start // width * width
                start, length = self._extent(plane, top, left)
                inside = within(band, rows.start), within(span, columns.start)
                if not start:  # a sparse file leaves out the blocks that have no data
                    window[inside] = self._blank
                    continue
                if start + length > size:
                    raise damaged()
                stream.seek(start)
                held = range(top, top + height)
                held = held if self._is_tiled else overlap(held, range(self.tags.whole(tag.HEIGHT)))
                places.append((inside, (within(band, top), within(span, left))))
                packed.append((stream.read(length), len(held)))
        blocks = decompressed(self.tags.whole(tag.COMPRESSION, 1), packed, self._row_bytes)
        for (inside, part), block in zip(places, blocks, strict=True):
            window[inside] = self._numbers(block)[part]
        return window

    @property
    def _blank(self) -> Array:
        with np.errstate(invalid="ignore", over="ignore"):
            return np.array(self.tags.no_data or 0).astype(self.tags.sample)

    def _numbers(self, block: Array) -> Array:
        """A block's numbers from its rows of bytes, with its predictor undone."""
        stored, channels = np.dtype(self.tags.sample), self._interleaved
        predictor, rows = self.tags.whole(tag.PREDICTOR, 1), len(block)
        if self.tags.whole(tag.BITS, 1) == 1:
            return np.unpackbits(block, axis=1)[..., None]
        if self.tags.whole(tag.COMPRESSION, 1) in WITHOUT_PREDICTOR:
            predictor = 1
        if predictor == _FLOAT_DIFFERENCES:  # each row has all its first bytes, then all the second
            block = block.reshape(rows, -1, channels).cumsum(axis=1, dtype=np.uint8)
            block = block.reshape(rows, stored.itemsize, -1).transpose(0, 2, 1).copy()
            return block.view(stored.newbyteorder(">")).reshape(rows, -1, channels)
        if predictor == _DIFFERENCES:
            bits = block.view(f"{self.tags.order}u{stored.itemsize}").reshape(rows, -1, channels)
            return bits.cumsum(axis=1, dtype=f"u{stored.itemsize}").view(stored)
        return block.view(stored.newbyteorder(self.tags.order)).reshape(rows, -1, channels)
