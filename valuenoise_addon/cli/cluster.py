"""A Dask cluster as a pool of workers, which may join or leave during a run."""

import contextlib
import logging
import pkgutil
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any, cast

from ..core.errors import ValueNoiseError, refusal
from . import build_id
from .workers import WorkerPool

CONNECT_SECONDS = 10
NO_WORKERS_SECONDS = 15
"""How long a cluster may have no workers, which is time for one to restart."""

_BUILD_ID_CALL = (pkgutil.resolve_name, f"{build_id.__name__}:BUILD_ID")
"""Reads `BUILD_ID` with the standard library alone, so it also runs where our code is missing."""


class _Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.executor: Executor = client.get_executor(pure=False)
        self._client, self._address = client, address
        self._checked: set[str] = set()
        with self._reporting_lost_scheduler():
            try:
                answer = client.run_on_scheduler(*_BUILD_ID_CALL)
            except (ImportError, AttributeError) as error:
                answer = error
        _check_build(f"the scheduler at {address}", answer)

    def share(self, job: bytes) -> bytes:
        """Submitted as a task, which Dask reruns if its worker dies. Scattered data is lost."""
        with self._reporting_lost_scheduler(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return cast(bytes, self._client.submit(bytes, job, pure=False))

    def capacity(self) -> int:
        deadline = time.monotonic() + NO_WORKERS_SECONDS
        with self._reporting_lost_scheduler():
            while not (threads := self._client.nthreads()):
                if time.monotonic() > deadline:
                    reason = "it has no workers; start some with `dask worker`, and run this again"
                    raise refusal("scheduler", self._address, reason)
                time.sleep(0.1)
            new = sorted(set(threads) - self._checked)
            answers = (
                self._client.run(*_BUILD_ID_CALL, workers=new, on_error="return") if new else {}
            )
        for worker, answer in answers.items():
            if not isinstance(answer, OSError):  # an OSError means that it has just left
                _check_build(f"the worker at {worker}", answer)
                self._checked.add(worker)
        return int(sum(threads.values()))

    @contextlib.contextmanager
    def _reporting_lost_scheduler(self) -> Iterator[None]:
        try:
            yield
        except ValueNoiseError:
            raise
        except Exception as error:  # Dask has no one error for a lost scheduler
            reason = f"it has stopped answering ({type(error).__name__}); restart it, and run again"
            raise refusal("scheduler", self._address, reason) from None


def _check_build(who: str, answer: object) -> None:
    """Refuse a process that would make other heights than this one, or none."""
    package = __name__.partition(".")[0]
    if answer == build_id.BUILD_ID:
        return
    if isinstance(answer, str):
        cause = f"has {answer}, but this command has {build_id.BUILD_ID}"
    elif f"'{package}'" in str(answer):
        cause = "doesn't have Value Noise"
    elif package in str(answer):
        cause = "has another release of Value Noise"
    else:
        cause = f"can't load Value Noise ({answer})"
    raise ValueNoiseError(f"{who} {cause}; install the same versions there, and restart it")


@contextlib.contextmanager
def cluster_pool(address: str) -> Iterator[WorkerPool]:
    """Connect to a scheduler, and check its cluster before any work is done."""
    try:
        from distributed import Client
    except ImportError:
        reason = "that needs Dask; install the extra `cluster`"
        raise refusal("scheduler", address, reason) from None
    if not address.strip():
        raise refusal("scheduler", address, "it must be an address, such as tcp://127.0.0.1:8786")
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # failures are raised instead
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise refusal("scheduler", address, f"no Dask scheduler answers there ({error})") from None
    with contextlib.closing(client):
        cluster = _Cluster(client, address)
        cluster.capacity()
        yield cluster
