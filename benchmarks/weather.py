"""What each weather adds to a render, against the last release's sky, and what a change costs."""

from .release import Row, compare, measure
from .timing import ROOT, Bench

WEATHERS = ("CLEAR", "FAIR", "MISTY_DAWN", "NIGHT", "STORM")


def run(bench: Bench) -> None:
    """Print the rows."""
    side = bench.size(513)
    for engine in ("Cycles",) if bench.quick else ("Cycles", "EEVEE"):
        rows = {name: Row(f"{name.lower()}, rendered in {engine}") for name in WEATHERS}
        arguments = {"side": side, "cycles": engine == "Cycles", "weathers": WEATHERS}
        compare(bench, "weather.renders", rows, runs=1, **arguments)
    times = measure(ROOT, "weather.changes", seed=1, side=side)
    for name in ("season", "weather"):
        bench.share(f"a change of {name}", times[name], "Add Scenery", times["add"])
