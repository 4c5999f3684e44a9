"""Times work in turns, with a new seed each time so that no cache can answer."""

import itertools
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

Work = Callable[[int], object]
"""Does the work for a seed. If it gives a float, that is its own measure of its seconds."""

ROOT = Path(__file__).parents[1]
_SEEDS = itertools.count(1)
_REPORT_PEAK = """
import os
from benchmarks.timing import peak_megabytes
print(peak_megabytes(), flush=True)
os._exit(0)  # bpy can hang at exit"""


def _seconds(work: Work) -> float:
    start = time.perf_counter()
    result = work(next(_SEEDS))
    return result if type(result) is float else time.perf_counter() - start


def _use_every_core() -> None:
    os.sched_setaffinity(0, range(os.cpu_count() or 1))


use_every_core = _use_every_core if hasattr(os, "sched_setaffinity") else None
"""The `preexec_fn` of a process that must not inherit the benchmarks' limit of one core."""


def peak_megabytes() -> float:
    """The most memory that this process has held. Only Linux tells, so elsewhere it is NaN."""
    if sys.platform != "linux":
        return float("nan")
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def peak_memory(code: str, *arguments: str | Path) -> str:
    """The most memory that a new process holds while it runs some code."""
    command = [sys.executable, "-c", code + _REPORT_PEAK, *arguments]
    output = subprocess.check_output(command, cwd=ROOT)
    return f"{float(output.split()[-1]):.0f} MB at the peak"


@dataclass(frozen=True)
class Bench:
    """Prints rows. A `quick` one shrinks the work, so its numbers mean nothing."""

    table: TextIO
    quick: bool

    def size(self, full: int) -> int:
        """The side to work at."""
        return max(full // 32, 33) if self.quick else full

    def medians(self, *works: Work, runs: int) -> list[float]:
        """Each work's median seconds."""
        turns = [[_seconds(work) for work in works] for _ in range(1 if self.quick else runs)]
        return [statistics.median(times) for times in zip(*turns, strict=True)]

    def row(self, name: str, result: str) -> None:
        """Print one line."""
        print(f"  {name:<52}{result}", file=self.table)

    def share(self, name: str, ours: float, other: str, theirs: float, unit: str = "s") -> None:
        """A time or a size as a multiple of another, with both numbers."""
        both = f"{ours:.4g} {unit} against {theirs:.4g} {unit}"
        self.row(name, f"{ours / theirs:6.3f} x {other} ({both})")

    def compare(
        self, name: str, ours: Work, peer_name: str, peer: Work | None, runs: int = 15
    ) -> None:
        """Our speed as a multiple of a peer's."""
        if peer is None:
            self.row(
                name, f"{1000 * self.medians(ours, runs=runs)[0]:.1f} ms; {peer_name} is missing"
            )
            return
        mine, theirs = self.medians(ours, peer, runs=runs)
        times = f"{1000 * mine:.1f} ms against {1000 * theirs:.1f} ms"
        self.row(name, f"{theirs / mine:6.2f} x the speed of {peer_name} ({times})")
