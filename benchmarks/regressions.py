"""Everyday work against the last release, to show that none of it has become slower."""

from .release import Row, compare
from .timing import Bench


def run(bench: Bench) -> None:
    """Print the rows."""
    side = bench.size(513)
    rows = {
        "add": Row(f"Add Terrain, lakeland at {side}"),
        "reseed": Row("a new seed on that terrain"),
        "build": Row(f"building alpine at {side}, without Blender"),
        "grid": Row(f"a grid of {4 * side}², 8 layers"),
        "solid": Row("Add Material, solid marble"),
        "images": Row(f"marble's image set at {side}²"),
    }
    compare(bench, "background.everyday", rows, runs=5, side=side)
    rows = {"preview": Row("the preview of a new seed, in a window")}
    compare(bench, "window.preview", rows, runs=2, side=513)  # small ones have no preview
