"""Worlds in tiles: what a second worker gains, and the memory for one tile of a huge world."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from .growth import terrain_peak
from .timing import Bench, use_every_core

WORLD = "--preset lakeland"


def _export(flags: str, jobs: int, seed: int) -> None:
    """A whole command, from its start to its last tile. A new folder has no tile to keep."""
    with tempfile.TemporaryDirectory() as folder:
        line = f"-m valuenoise_addon.cli terrain {flags} --jobs {jobs} --seed {seed} -o"
        subprocess.run(
            [sys.executable, *line.split(), Path(folder, "a.r16")],
            check=True,
            stdout=subprocess.DEVNULL,
            preexec_fn=use_every_core,
        )


def run(bench: Bench) -> None:
    """Print the rows."""
    tiles = f"--resolution {bench.size(1025)} --tiles {'2x2' if bench.quick else '6x6'}"
    one, two = bench.medians(*(partial(_export, f"{WORLD} {tiles}", n) for n in (1, 2)), runs=1)
    times = f"{two:.1f} s against {one:.1f} s"
    bench.row(f"lakeland {tiles} --jobs 2", f"{one / two:.2f} x the speed of one ({times})")

    side = bench.size(4097)
    with tempfile.TemporaryDirectory() as folder:
        flags = f"{WORLD} --resolution {side} --tiles 16x16 --tile 7 7 --maps normal,splat"
        name = f"one {side}² tile of {16 * (side - 1)}², with two maps"
        bench.row(name, terrain_peak(flags, Path(folder, "a.r16")))
