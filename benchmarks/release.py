"""Measures a workload on this checkout and on the last release, in turns, each in a new process."""

import contextlib
import io
import json
import os
import statistics
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from .timing import ROOT, Bench, use_every_core

RELEASE = "fc6d267"
TIMEOUT_SECONDS = 3600

Measures = dict[str, float]


@contextlib.contextmanager
def exported(commit: str) -> Iterator[Path | None]:
    """A temporary folder with the package as of a commit, or None without git or that commit."""
    command = ["git", "archive", "--format=zip", commit, "valuenoise_addon"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        yield None
        return
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        yield Path(folder)


def measure(folder: Path, workload: str, **arguments: object) -> Measures:
    """Run "module.function" from workloads/ on the package in a folder, with every core."""
    worker, launcher = str(Path(__file__).with_name("worker.py")), [sys.executable]
    if _needs_window(workload):
        launcher = [os.environ["BLENDER"], "--factory-startup", "--enable-event-simulate"]
        launcher += ["--window-geometry", "0", "0", "640", "480", "--python-exit-code", "1", "-P"]
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch, "result.json")
        run = subprocess.run(
            [*launcher, worker, "--", str(folder), workload, json.dumps(arguments), str(result)],
            cwd=ROOT,
            env={"WINDOW_SECONDS": str(TIMEOUT_SECONDS), **os.environ},
            capture_output=True,
            timeout=TIMEOUT_SECONDS,
            preexec_fn=use_every_core,
        )
        if not result.exists():
            errors = run.stderr.decode(errors="replace")
            raise RuntimeError(f"{workload} failed with status {run.returncode}:\n{errors}")
        measures: Measures = json.loads(result.read_text())
        return measures


def _needs_window(workload: str) -> bool:
    return workload.startswith("window.")


@dataclass(frozen=True)
class Row:
    """How one of a workload's measures is printed."""

    name: str
    unit: str = "s"


def compare(
    bench: Bench, workload: str, rows: Mapping[str, Row], runs: int, **arguments: object
) -> None:
    """Print medians beside the release's. Each turn gives both sides the same new seed."""
    if _needs_window(workload) and not os.environ.get("BLENDER"):
        for row in rows.values():
            bench.row(row.name, "not measured; set BLENDER to a Blender executable")
        return
    with exported(RELEASE) as released:
        sides = [ROOT, released] if released and not bench.quick else [ROOT]
        seeds = range(1, 2 if bench.quick else runs + 1)
        turns = [[measure(side, workload, seed=n, **arguments) for side in sides] for n in seeds]
    for key, row in rows.items():
        ours, *theirs = (
            statistics.median(each[key] for each in side) for side in zip(*turns, strict=True)
        )
        if theirs:
            bench.share(row.name, ours, RELEASE, theirs[0], row.unit)
        else:
            reason = "is left out of a quick run" if released else "is missing"
            bench.row(row.name, f"{ours:.4g} {row.unit}; {RELEASE} {reason}")
