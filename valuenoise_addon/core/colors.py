"""From linear light and unit values to the whole numbers that files hold."""

import numpy as np

from .arrays import Array


def quantized(values: Array, bits: int) -> Array:
    """Values from 0 to 1 as 8- or 16-bit numbers, with no gamma."""
    scaled: Array = np.clip(values, 0, 1) * np.float32(2**bits - 1)
    np.rint(scaled, out=scaled)
    return scaled.astype(f"u{bits // 8}")


def _srgb_table() -> Array:
    linear = np.linspace(0, 1, 2**16)
    curved = np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
    return quantized(curved, 8)


_SRGB = _srgb_table()


def srgb(linear: Array) -> Array:
    """Linear colours as 8-bit sRGB."""
    return _SRGB.take(quantized(linear, 16))


def normal_colors(dx: Array, dy: Array, directx: bool = False) -> Array:
    """A tangent-space normal map from the slopes. OpenGL's green points up, and DirectX's down."""
    half = 0.5 / np.sqrt(1 + dx * dx + dy * dy)
    channels = (-dx * half, dy * half if directx else -dy * half, half)
    return np.stack([quantized(channel + 0.5, 8) for channel in channels], axis=-1)
