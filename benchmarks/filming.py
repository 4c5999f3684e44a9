"""What it costs to go from one frame to the next."""

from .release import measure
from .timing import ROOT, Bench


def run(bench: Bench) -> None:
    """Print the rows."""
    times = measure(ROOT, "filming.wind", seed=1, side=bench.size(513), quick=bench.quick)
    for place in ("viewport", "render"):
        following, first = times[f"next in {place}"], times[f"first in {place}"]
        bench.share(f"the next frame, evaluated for a {place}", following, "the first", first)
    bench.row("objects whose geometry playback evaluates again", f"{times['replayed']:.0f}")
    bench.share("a later frame, with Persistent Data", times["later"], "a still", times["still"])
    if not bench.quick:
        for kind, view in (("FLY_THROUGH", "VISTA"), ("WALK", "GROUND")):
            moving, still = (
                measure(ROOT, "filming.flight", side=bench.size(513), view=view, kind=each)
                for each in (kind, "")
            )
            name = kind.lower().replace("_", "-")
            bench.share(f"a {name}'s peak memory", moving["memory"], view, still["memory"], "MB")
            bench.share(f"a {name}'s later frame", moving["last"], "a still", still["last"])
