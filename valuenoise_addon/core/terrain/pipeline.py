"""How a list of stages is run, and how the results of world stages are cached."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar, cast

import numpy as np

from ..arrays import Array
from ..steps import Steps, part
from .stage import Fields, Names, Stage, WindowStage, World, WorldStage
from .window import Grid, Window

T = TypeVar("T")

MOST_BYTES = 128 * 2**20
MOST_ENTRIES = 128
"""The cache's limits. It keeps the latest world whole, however large that is."""

_CACHE: dict[Hashable, tuple[Mapping[str, object], int]] = {}
"""What a stage gave and its bytes, by the grid and all the stages up to it. The latest is last.

An OrderedDict would hash every key, and so every setting, each time that it is walked.
"""


def run_world(stages: Sequence[WorldStage], start: World, origin: Hashable = None) -> Steps[World]:
    """Run the stages in order, with the cache. `origin` is a key for the fields of `start`."""
    world, keys = start, []
    for count, (stage, span) in enumerate(zip(stages, _spans(stages), strict=True), 1):
        keys.append((origin, world.grid, tuple(stages[:count])))
        seen = World(world.grid, _only(stage.reads + stage.may_read, world.fields))
        made = yield from part(cached(keys[-1], stage.run(seen)), *span)
        world = World(world.grid, {**world.fields, **_as_declared(stage, made)})
    _evict(keys)
    return world


def cached(key: Hashable, steps: Steps[Mapping[str, T]]) -> Steps[Mapping[str, T]]:
    """What the steps give, from the cache if it has them. `key` names all that goes into them."""
    if not (entry := _CACHE.pop(key, None)):
        made = _read_only((yield from steps))
        entry = made, sum(getattr(values, "nbytes", 0) for values in made.values())
    _CACHE[key] = entry
    return cast(Mapping[str, T], entry[0])


def cached_count(stages: Sequence[WorldStage], grid: Grid) -> int:
    """How many of the first stages need not run again."""
    count = 0
    while count < len(stages) and (None, grid, tuple(stages[: count + 1])) in _CACHE:
        count += 1
    return count


def forget() -> None:
    """Free the cache."""
    _CACHE.clear()


def run_window(
    stages: Sequence[WindowStage], world: World, window: Window, start: Fields | None = None
) -> Steps[Fields]:
    """Run the stages in order, each on the window and the halo that all the later ones need."""
    fields, margin = start or {}, sum(stage.halo for stage in stages)
    for stage, span in zip(stages, _spans(stages), strict=True):
        margin -= stage.halo
        seen = World(world.grid, _only(stage.reads_world + stage.may_read_world, world.fields))
        handed = _read_only(_only(stage.reads + stage.may_read, fields))
        made = yield from part(stage.run(seen, window.grown(margin), handed), *span)
        fields = {name: _trimmed(kept, stage.halo) for name, kept in fields.items()}
        fields |= _as_declared(stage, made)
    return fields


def _only(names: Names, fields: Mapping[str, T]) -> dict[str, T]:
    return {name: fields[name] for name in names if name in fields}


def _as_declared(stage: Stage, made: Mapping[str, T]) -> Mapping[str, T]:
    if (
        not set(stage.gives).difference(stage.reads, stage.may_read)
        <= set(made)
        <= set(stage.gives)
    ):
        raise LookupError(f"{type(stage).__name__} gave {list(made)}, but declares {stage.gives}")
    return made


def _trimmed(values: Array, halo: int) -> Array:
    return values[halo:-halo, halo:-halo] if halo else values


def _read_only(fields: Mapping[str, T]) -> Mapping[str, T]:
    views = dict(fields)
    for name, values in fields.items():
        if isinstance(values, np.ndarray):
            view = values.view()
            view.flags.writeable = False
            views[name] = cast(T, view)
    return views


def _spans(stages: Sequence[Stage]) -> list[tuple[float, float]]:
    total, done, spans = sum(stage.effort for stage in stages), 0.0, []
    for stage in stages:
        spans.append((done / total, (done := done + stage.effort) / total))
    return spans


def _evict(spared: Sequence[Hashable]) -> None:
    """Forget what was used longest ago, until the cache is within its limits."""
    total = sum(size for _, size in _CACHE.values())
    for key, (_, size) in list(_CACHE.items()):
        if (len(_CACHE) > MOST_ENTRIES or total > MOST_BYTES) and key not in spared:
            del _CACHE[key]
            total -= size
