"""An image's pixels as they are stored, from OpenImageIO or from a fallback decoder."""

import importlib
import importlib.util
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ...arrays import Array
from ...errors import ValueNoiseError
from .headers import Header
from .raster import pieces, rows_per_block, within

MOST_CHANNELS = 8


@dataclass(frozen=True, eq=False)
class Pixels:
    """`colors` is [row, column, channel] from the top, with one channel or red, green and blue."""

    colors: Array
    alpha: Array | None


PixelBlocks = Iterator[tuple[int, int, Pixels]]
"""The row and column of each block's first pixel, and its pixels."""
Decoder = Callable[[Path, Header, range, range], PixelBlocks]
fallback_decoders: list[Decoder] = []
"""What decodes images where OpenImageIO is missing. Inside Blender, the add-on puts one here."""


def has_openimageio() -> bool:
    """Whether it can be imported."""
    return importlib.util.find_spec("OpenImageIO") is not None


def can_decode() -> bool:
    """Whether there is any decoder."""
    return bool(fallback_decoders) or has_openimageio()


def decode(path: Path, header: Header, rows: range, columns: range) -> PixelBlocks:
    """A window's pixels, from OpenImageIO if it is installed, and else from the fallback."""
    if has_openimageio():
        return with_openimageio(path, rows, columns)
    if fallback_decoders:
        return fallback_decoders[-1](path, header, rows, columns)
    raise no_decoder(f"{header.format} files")


def no_decoder(what: str) -> ValueNoiseError:
    """The error for a Python that lacks OpenImageIO."""
    return ValueNoiseError(
        f'{what} need OpenImageIO; in the project\'s folder, run pip install ".[heightmaps]"'
    )


def with_openimageio(path: Path, rows: range, columns: range) -> PixelBlocks:
    """Decode in bands, with no colour management, and with no multiplying by alpha."""
    oiio = importlib.import_module("OpenImageIO")
    options = oiio.ImageSpec()
    options.attribute("oiio:UnassociatedAlpha", 1)
    image = oiio.ImageInput.open(str(path), options)
    if not image:
        raise damaged(oiio.geterror())
    try:
        spec = image.spec()
        names, alpha = list(spec.channelnames), spec.alpha_channel
        chosen = _color_channels(names, alpha)
        if spec.deep or spec.depth > 1 or len(names) > MOST_CHANNELS:
            raise ValueNoiseError("it holds many layers; save the heights alone")
        unit = spec.tile_height or 1
        height = max(rows_per_block(spec.width) // unit, 1) * unit
        for band in pieces(rows, height):
            top = band.start // unit * unit
            ends = spec.y + top, spec.y + min(-(-band.stop // unit) * unit, spec.height)
            channels = 0, len(names), spec.format
            if spec.tile_height:
                across = spec.x, spec.x + spec.width
                stored = image.read_tiles(0, 0, *across, *ends, 0, 1, *channels)
            else:
                stored = image.read_scanlines(0, 0, *ends, 0, *channels)
            if stored is None or image.has_error:
                raise damaged(image.geterror())
            stored = stored.reshape(-1, spec.width, len(names))
            stored = stored[within(band, top), within(columns, 0)]
            pixels = Pixels(stored[..., chosen], stored[..., alpha] if alpha > 0 else None)
            yield band.start, columns.start, pixels
    finally:
        image.close()


def _color_channels(names: list[str], alpha: int) -> slice:
    """OpenImageIO puts the colours first, and the alpha after them."""
    if names[:3] == ["R", "G", "B"]:
        return slice(3)
    if len(names) - (alpha > 0) == 1:
        return slice(1)
    raise many_channels(f"channels ({', '.join(names[:MOST_CHANNELS])})")


def many_channels(channels: str) -> ValueNoiseError:
    """The error for an image in which no one channel stands out."""
    return ValueNoiseError(f"any of its {channels} could be the heights; save that one alone")


def damaged(detail: str = "") -> ValueNoiseError:
    """The error for an image that doesn't decode."""
    detail = detail.strip().partition("\n")[0][:120]
    return ValueNoiseError("it is damaged or cut short" + (f" ({detail})" if detail else ""))
