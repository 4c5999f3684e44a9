"""Making tiles in other processes, on this machine or on a Dask cluster."""

import contextlib
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from functools import partial
from typing import Any

from ..core.errors import ValueNoiseError, refusal
from ..core.export.plan import Tile
from ..core.export.write import Job, Runner, in_turn, tile_failure
from ..core.files.atomic import AtomicFiles
from ..core.kinds import Whole
from ..core.steps import Steps


@contextlib.contextmanager
def runner(jobs: int | None, scheduler: str | None) -> Iterator[Runner]:
    """The way to make tiles that the flags ask for."""
    if scheduler is not None:
        if jobs is not None:
            raise ValueNoiseError("--jobs and --scheduler both say where to work; leave one out")
        with _connect(scheduler) as client:
            yield partial(
                _spread, client.get_executor(pure=False), partial(client.scatter, hash=False)
            )
    elif jobs is None or Whole(1, 1024).check("jobs", jobs) == 1:
        yield in_turn
    else:
        pool = ProcessPoolExecutor(
            min(jobs, os.cpu_count() or 1, 61),  # Windows allows no more than 61
            multiprocessing.get_context("spawn"),
            signal.signal,  # Ctrl-C is for this process to answer
            (signal.SIGINT, signal.SIG_IGN),
        )
        try:
            yield partial(_spread, pool, lambda job: job)
        except BaseException:
            for child in multiprocessing.active_children():
                child.terminate()  # they write no files, so there is nothing to finish
            raise
        finally:
            pool.shutdown()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise refusal(
            "scheduler", address, "that needs Dask; install the extra `cluster`"
        ) from None
    if not address.strip():
        raise refusal("scheduler", address, "it must be an address, such as tcp://127.0.0.1:8786")
    try:
        return Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise refusal("scheduler", address, f"no Dask scheduler answers there ({error})") from None


def _spread(
    executor: Executor, share: Callable[[Job], Any], job: Job, tiles: Sequence[Tile]
) -> Steps[None]:
    """Workers send back bytes and this process saves them, so they need no shared disk."""
    shared = share(job)
    pending = {executor.submit(Job.encode, shared, tile): tile for tile in tiles}
    for future in as_completed(pending):
        tile = pending.pop(future)
        try:
            with AtomicFiles() as files:
                for path, contents in zip(job.plan.paths(tile), future.result(), strict=True):
                    files.open(path).write(contents)
        except Exception as error:  # whatever a worker raised, or its death
            raise tile_failure(tile, error) from None
        yield 1 - len(pending) / len(tiles)
