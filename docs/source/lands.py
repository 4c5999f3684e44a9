"""A contact sheet for each of the lands: what two clicks give, from a vista and from the ground."""

from . import studio
from .sheets import save_sheet

LANDS = ("tropics", "coast", "sand_sea", "countryside")
SEEDS = range(1, 5)
SIZE, SAMPLES = (400, 225), 8


def make() -> None:
    """Render every land."""
    for name in LANDS:
        make_sheet(name)


def make_sheet(name: str) -> None:
    """Render every seed of one land, and leave none out."""
    pictures = {
        f"{name} {seed}, {view.lower()}": studio.scenic(name, seed, SIZE, SAMPLES, view)
        for view in ("VISTA", "GROUND")
        for seed in SEEDS
    }
    save_sheet(f"land_{name}", pictures, len(SEEDS))
