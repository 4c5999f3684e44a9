"""The contact sheet from eye level: what two clicks give, on every preset in real metres."""

from . import PICTURES, studio
from .sheets import save_sheet

PRESETS = ("lakeland", "fjord", "mesa", "highlands")
SEEDS = range(1, 5)
SIZE, SAMPLES = (960, 540), 2
"""The cells are half this size. At their own, the denoiser would smear the grass."""


def make() -> None:
    """Render every seed, and leave none out."""
    pictures = {
        f"{name} {seed}": studio.scenic(name, seed, SIZE, SAMPLES, "GROUND").reduce(2)
        for seed in SEEDS
        for name in PRESETS
    }
    save_sheet("foreground", pictures, len(PRESETS))
    best = studio.scenic("lakeland", 3, (1280, 720), 6, "GROUND")
    best.convert("RGB").save(PICTURES / "place.jpg", quality=88)
