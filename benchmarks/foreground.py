"""A render from eye level, against the last release from the same camera."""

from .release import Row, compare, measure
from .timing import ROOT, Bench

ROWS = {
    "render": Row("a 1080p Cycles render from the ground"),
    "sampling": Row("its sampling alone, which more samples multiply"),
    "memory": Row("its peak memory", "MB"),
}


def run(bench: Bench) -> None:
    """Print the rows. A quick run only finds the camera."""
    side = bench.size(513)
    camera = measure(ROOT, "background.ground_camera", seed=1, side=side)
    if not camera.pop("has_view"):
        bench.row(ROWS["render"].name, "not measured; Add Scenery has no view from the ground")
    elif not bench.quick:
        compare(bench, "background.ground_render", ROWS, runs=1, side=side, **camera)
