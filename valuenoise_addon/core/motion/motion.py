"""Noise along time."""

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array
from ..noise import Noise
from ..settings import Settings, group, setting
from ..settings.kinds import Choice, Flag, Number

CELLS_PER_CYCLE = 2
"""One swing out and back takes two lattice cells."""

CHANNELS = {
    "location_rotation": ("location", "rotation"),
    "location": ("location",),
    "rotation": ("rotation",),
    "scale": ("scale",),
    "power": ("power",),
}

_COLUMNS = ("channel", "amplitude", "speed", "layers", "gain")
PRESETS: dict[str, dict[str, Any]] = {
    name: dict(zip(_COLUMNS, row, strict=True))
    for name, row in {
        "handheld": ("location_rotation", 0.02, 1, 3, 0.4),
        "shake": ("location_rotation", 0.05, 6, 2, 0.4),
        "drift": ("location", 0.5, 0.15, 2, 0.3),
        "flicker": ("power", 0.6, 4, 2, 0.7),  # for a light, this amplitude is a share of its power
    }.items()
}


@dataclass(frozen=True)
class Motion(Settings):
    """Smooth, noisy motion."""

    channel: str = setting("location_rotation", Choice(tuple(CHANNELS)), "Choose what moves")
    amplitude: float = setting(
        0.02,
        Number(0, 1e9, soft=(0, 10)),
        "Set the furthest that a value strays: in units, radians, a share of the scale, or watts",
    )
    speed: float = setting(
        1, Number(1e-4, 1e3, soft=(0.05, 12)), "Set the cycles in a second", label="Speed (Hz)"
    )
    loop: bool = setting(False, Flag(), "Make the last frame run smoothly into the first")
    noise: Noise = group(Noise(frequency=1, layers=3, gain=0.4), "Describe the noise")


def motion_offsets(motion: Motion, channel_name: str, frames: range, fps: float) -> Array:
    """The offset of a value on each frame. Each `channel_name` gets a seed of its own."""
    step = motion.speed * CELLS_PER_CYCLE / fps
    noise = motion.noise.replace(
        seed=zlib.crc32(f"{motion.noise.seed} {channel_name}".encode()) >> 1
    )
    if motion.loop:
        # A period of one cell would be constant, so the shortest loop is one whole cycle.
        step = max(step, CELLS_PER_CYCLE / len(frames))
        noise = noise.replace(period=(step * len(frames),))
    times = np.array(frames, np.float64)[:, None] * step
    return noise.sample(times, signed=True, footprint=step) * np.float32(motion.amplitude)
