"""What a stage is, and how a list of them is run and remembered.

A stage is a frozen dataclass of its own settings, which makes it its own key in the cache. It reads
named fields and gives new ones, and the fields that it is handed are read-only. Heights are in
shares of the terrain's Height until the last stage scales them.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TypeVar, cast

import numpy as np

from ..arrays import Array
from ..raster import resample
from ..steps import Steps, part
from .window import Grid, Window

Fields = Mapping[str, Array]
T = TypeVar("T")

MOST_BYTES = 128 * 2**20
MOST_ENTRIES = 128
"""The cache's limits. It keeps the latest world whole, however large that is."""


@dataclass(frozen=True, eq=False)
class World:
    """What the world stages have made. A field covers the grid, or is a frozen record."""

    grid: Grid
    fields: Mapping[str, object] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Array:
        return cast(Array, self.fields[name])

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def find(self, kind: type[T]) -> T | None:
        """The record of this kind, if a stage has made one."""
        return next((value for value in self.fields.values() if isinstance(value, kind)), None)

    def sample(self, name: str, window: Window, cubic: bool = False) -> Array:
        """A field, read on a window's samples."""
        return resample(self[name], *window.lines(wrap=self.grid.wrap), self.grid.wrap, cubic)

    def coarsened(self, cells: int) -> "World":
        """The same world on a grid that keeps every second, fourth or eighth sample."""
        step = self.grid.cells // cells
        fields = {
            name: values[::step, ::step] if isinstance(values, np.ndarray) else values
            for name, values in self.fields.items()
        }
        return World(self.grid.with_cells(cells), fields)


class WorldStage:
    """A stage that needs the whole world at once, on a grid of bounded size."""

    effort: ClassVar[float] = 1
    """Its time beside that of other stages, for progress bars."""

    def run(self, world: World) -> Steps[Mapping[str, object]]:
        """Give the fields that are new or changed."""
        raise NotImplementedError

    def for_preview(self) -> "WorldStage":
        """The stage as a preview runs it."""
        return self


class WindowStage:
    """A stage that works on any window. A sample's value never depends on which window that is."""

    halo: ClassVar[int] = 0
    """How many samples beyond the window it reads of the fields before it."""

    effort: ClassVar[float] = 0.1

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        """Give the fields that are new or changed on `window`. `fields` cover its halo too."""
        raise NotImplementedError


Stage = WorldStage | WindowStage

_CACHE: dict[Hashable, tuple[Mapping[str, object], int]] = {}
"""What a stage gave and its bytes, by the grid and all the stages up to it. The latest is last.

An OrderedDict would hash every key, and so every setting, each time that it is walked.
"""


def run_world(stages: Sequence[WorldStage], start: World, origin: Hashable = None) -> Steps[World]:
    """Run the stages in order, or recall them. `origin` names what made any fields of `start`."""
    world, keys = start, []
    for count, (stage, span) in enumerate(zip(stages, _spans(stages), strict=True), 1):
        keys.append((origin, world.grid, tuple(stages[:count])))
        made = yield from part(recalled(keys[-1], stage.run(world)), *span)
        world = World(world.grid, {**world.fields, **made})
    _trim(keys)
    return world


def recalled(key: Hashable, steps: Steps[Mapping[str, T]]) -> Steps[Mapping[str, T]]:
    """What the steps give, from the cache if it has them. `key` names all that goes into them."""
    if not (entry := _CACHE.pop(key, None)):
        made = _read_only((yield from steps))
        entry = made, sum(getattr(values, "nbytes", 0) for values in made.values())
    _CACHE[key] = entry
    return cast(Mapping[str, T], entry[0])


def remembered(stages: Sequence[WorldStage], grid: Grid) -> int:
    """How many of the first stages need not run again."""
    count = 0
    while count < len(stages) and (None, grid, tuple(stages[: count + 1])) in _CACHE:
        count += 1
    return count


def forget() -> None:
    """Free the cache."""
    _CACHE.clear()


def run_window(stages: Sequence[WindowStage], world: World, window: Window) -> Steps[Fields]:
    """Run the stages in order, each on the window and the halo that all the later ones need."""
    fields: Fields = {}
    margin = sum(stage.halo for stage in stages)
    for stage, span in zip(stages, _spans(stages), strict=True):
        margin -= stage.halo
        made = yield from part(stage.run(world, window.grown(margin), _read_only(fields)), *span)
        fields = {**{name: trimmed(kept, stage.halo) for name, kept in fields.items()}, **made}
    return fields


def trimmed(values: Array, halo: int) -> Array:
    """A window's field without its halo."""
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


def _trim(spared: Sequence[Hashable]) -> None:
    """Forget what was used longest ago, until the cache is within its limits."""
    total = sum(size for _, size in _CACHE.values())
    for key, (_, size) in list(_CACHE.items()):
        if (len(_CACHE) > MOST_ENTRIES or total > MOST_BYTES) and key not in spared:
            del _CACHE[key]
            total -= size
