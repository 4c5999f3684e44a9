"""Making tiles in other processes. Workers send back bytes, so they need no shared disk."""

import contextlib
import functools
import io
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from ctypes import c_bool
from dataclasses import dataclass
from typing import Protocol, cast

from ..core.errors import ValueNoiseError
from ..core.export.job import ExportJob
from ..core.export.layout import Tile
from ..core.export.write import Save, tile_failure
from ..core.steps import Steps
from .build_id import BUILD_ID

TILES_AHEAD = 2
"""Tiles handed out to each worker at a time. More would only pile up in memory."""

LARGEST_HELD_AREA = 25
"""The most square kilometres of plants in a worker's tile, whose tables are held in memory."""

CHECK_SECONDS = 1
MOST_PROCESSES = 61
"""Windows allows no more in one pool."""

_stop = c_bool(False)
"""In a worker on this machine: a shared flag that says no more tiles are wanted."""


class WorkerPool(Protocol):
    """Processes that make tiles, on this machine or on a cluster."""

    @property
    def executor(self) -> Executor:
        """Takes the tasks."""

    def share(self, job: bytes) -> bytes:
        """Send a pickled job to the workers, and give the argument by which tasks refer to it."""

    def capacity(self) -> int:
        """Count the tiles that can be made at once. Refuses workers that run other code."""


@dataclass(frozen=True)
class _LocalPool:
    executor: Executor
    size: int

    def share(self, job: bytes) -> bytes:
        return job

    def capacity(self) -> int:
        return self.size


@contextlib.contextmanager
def local_pool(jobs: int) -> Iterator[WorkerPool]:
    """Processes on this machine, at most one to a core."""
    context = multiprocessing.get_context("spawn")
    stop = context.RawValue(c_bool, False)
    size = min(jobs, os.cpu_count() or 1, MOST_PROCESSES)
    executor = ProcessPoolExecutor(size, context, _begin_worker, (stop,))
    try:
        for _ in range(size):
            executor.submit(int)  # so that they start while the world erodes
        yield _LocalPool(executor, size)
    finally:
        # Killing a worker while it sends a result would hang the executor, so set a flag.
        stop.value = True
        executor.shutdown(cancel_futures=True)


def in_parallel(pool: WorkerPool, job: ExportJob, tiles: Sequence[Tile], save: Save) -> Steps[None]:
    """Have the pool make the tiles, and save each as it comes."""
    shared, waiting = pool.share(pickle.dumps(job)), deque(tiles)
    running: dict[Future[list[bytes]], Tile] = {}
    while waiting or running:
        limit = TILES_AHEAD * pool.capacity()
        for future in wait(running, CHECK_SECONDS, FIRST_COMPLETED).done:
            tile = running.pop(future)
            with _naming_failure(pool, tile):
                made = future.result()
            with save(tile) as streams:
                for stream, contents in zip(streams, made, strict=True):
                    stream.write(contents)
        while waiting and len(running) < limit:
            tile = waiting.popleft()
            with _naming_failure(pool, tile):
                running[pool.executor.submit(encode, BUILD_ID, shared, tile)] = tile
        yield 1 - (len(waiting) + len(running)) / len(tiles)


@contextlib.contextmanager
def _naming_failure(pool: WorkerPool, tile: Tile) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # whatever a worker raised, its death, or a lost scheduler
        pool.capacity()  # raises a clearer error if the whole pool is at fault
        raise tile_failure(tile, error) from None


def encode(build_id: str, pickled_job: bytes, tile: Tile) -> list[bytes]:
    """The contents of a tile's files, or nothing once the run has stopped."""
    if build_id != BUILD_ID:
        raise ValueNoiseError(f"its worker has {BUILD_ID}, but this command has {build_id}")
    job = _unpickled(bytes(pickled_job))
    streams = [io.BytesIO() for _ in job.contents.files]
    for _ in job.stream(tile, streams):
        if _stop.value:
            return []
    return [stream.getvalue() for stream in streams]


@functools.lru_cache(maxsize=1)
def _unpickled(job: bytes) -> ExportJob:
    return cast(ExportJob, pickle.loads(job))


def _begin_worker(stop: c_bool) -> None:
    global _stop
    _stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the main process to answer
    if sys.platform != "win32":
        os.setpgid(0, 0)  # and so is any other signal to the whole group
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A main process that is killed outright can't stop its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
