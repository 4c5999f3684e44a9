"""What each weather adds to a render of scenery under a clear sky, and what a change costs."""

from .release import measure
from .timing import ROOT, Bench

WEATHERS = ("CLEAR", "FAIR", "MISTY_DAWN", "NIGHT", "STORM")


def run(bench: Bench) -> None:
    """Print the rows."""
    side = bench.size(513)
    for engine in ("Cycles",) if bench.quick else ("Cycles", "EEVEE"):
        arguments = {"side": side, "cycles": engine == "Cycles", "weathers": WEATHERS}
        times = measure(ROOT, "weather.renders", seed=1, **arguments)
        for name in WEATHERS[1:]:
            bench.share(f"{name.lower()}, in {engine}", times[name], "clear", times["CLEAR"])
    times = measure(ROOT, "weather.changes", seed=1, side=side)
    for name in ("season", "weather"):
        bench.share(f"a change of {name}", times[name], "Add Scenery", times["add"])
