"""Long work as a generator of small steps, so that a caller can show progress or cancel it."""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar, cast

T = TypeVar("T")
Steps: TypeAlias = Generator[float, None, T]
"""Yields the share that is done, from 0 to 1, and returns the result."""


def finish(steps: Steps[T], show: Callable[[float], object] = lambda share: None) -> T:
    """Run to the end, and `show` the share that is done on the way."""
    try:
        while True:
            show(next(steps))
    except StopIteration as stop:
        return cast(T, stop.value)
    finally:
        steps.close()


def part(steps: Steps[T], start: float, end: float) -> Steps[T]:
    """Run `steps` as the stretch from `start` to `end` of a longer job."""
    try:
        while True:
            yield start + (end - start) * next(steps)
    except StopIteration as stop:
        return cast(T, stop.value)
    finally:
        steps.close()
