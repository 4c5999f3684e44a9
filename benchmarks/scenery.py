"""What scenery costs on lakeland, against the last release."""

from .release import Row, compare
from .timing import Bench

BACKGROUND = {
    "terrain": Row("Add Terrain"),
    "add": Row("Add Scenery"),
    "file": Row("the saved file, uncompressed", "MB"),
    "roughness": Row("a change of Roughness"),
    "color": Row("a change of the rock's colour"),
    "preparing": Row("a Cycles render, before its first sample"),
}
WINDOW = {
    "camera": Row("one step of a dragged camera"),
    "empty": Row("one step of a dragged Empty, for comparison"),
    "pause": Row("the longest pause during Add Scenery"),
}


def run(bench: Bench) -> None:
    """Print the rows."""
    compare(bench, "background.scenery", BACKGROUND, runs=3, side=bench.size(513))
    compare(bench, "window.scenery", WINDOW, runs=2, side=bench.size(513))
