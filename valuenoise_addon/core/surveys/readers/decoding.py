"""An image's pixels as they are stored, from OpenImageIO or from a fallback decoder."""

import importlib
import importlib.util
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...arrays import Array
from ...errors import ValueNoiseError
from .headers import Header

_MOST_CHANNELS = 8


@dataclass(frozen=True, eq=False)
class Pixels:
    """`colors` is [y, x, channel] with y rising, and has one channel, or red, green and blue."""

    colors: Array
    alpha: Array | None


Decoder = Callable[[Path, Header], Pixels]
fallback_decoders: list[Decoder] = []
"""What decodes images where OpenImageIO is missing. Inside Blender, the add-on puts one here."""


def has_openimageio() -> bool:
    """Whether it can be imported."""
    return importlib.util.find_spec("OpenImageIO") is not None


def decode(path: Path, header: Header) -> Pixels:
    """Decode with OpenImageIO if it is installed, and else with the fallback."""
    if has_openimageio():
        return with_openimageio(path)
    if fallback_decoders:
        return fallback_decoders[-1](path, header)
    raise ValueNoiseError(
        f"{header.format} files need OpenImageIO; in the project's folder, run "
        'pip install ".[heightmaps]"'
    )


def with_openimageio(path: Path) -> Pixels:
    """Decode with no colour management, and with no multiplying by alpha."""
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
        if spec.deep or spec.depth > 1 or len(names) > _MOST_CHANNELS:
            raise ValueNoiseError("it holds many layers; save the heights alone")
        stored = image.read_image(0, 0, 0, len(names), spec.format)
        if stored is None or image.has_error:
            raise damaged(image.geterror())
    finally:
        image.close()
    return Pixels(stored[::-1, :, chosen], stored[::-1, :, alpha] if alpha > 0 else None)


def _color_channels(names: list[str], alpha: int) -> slice:
    """OpenImageIO puts the colours first, and the alpha after them."""
    if names[:3] == ["R", "G", "B"]:
        return slice(3)
    if len(names) - (alpha > 0) == 1:
        return slice(1)
    raise ValueNoiseError(
        f"any of its channels ({', '.join(names[:_MOST_CHANNELS])}) could be the heights; "
        "save that one alone"
    )


def damaged(detail: str = "") -> ValueNoiseError:
    """The error for an image that doesn't decode."""
    detail = detail.strip().partition("\n")[0][:120]
    return ValueNoiseError("it is damaged or cut short" + (f" ({detail})" if detail else ""))
