"""The contact sheet from eye level: what two clicks give, on every preset in real metres."""

from . import PICTURES, studio
from .sheets import save_sheet

PRESETS = ("lakeland", "fjord", "mesa", "highlands")
SEEDS = range(1, 5)
SIZE, SAMPLES = (480, 270), 6


def make() -> None:
    """Render every seed, and leave none out."""
    pictures = {
        f"{name} {seed}": studio.scenic(name, seed, SIZE, SAMPLES, "GROUND")
        for seed in SEEDS
        for name in PRESETS
    }
    save_sheet("foreground", pictures, len(PRESETS))
    best = studio.scenic("lakeland", 3, (1280, 720), 6, "GROUND")
    best.convert("RGB").save(PICTURES / "place.jpg", quality=88)
