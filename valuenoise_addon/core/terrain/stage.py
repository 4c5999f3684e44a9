"""What a stage is, and what it declares that it reads and gives.

A stage is a frozen dataclass of its own settings, which makes it its own key in the cache. It is
handed only the fields that it declares, and they are read-only. Heights are in shares of the
terrain's Height until the stage `Scale`.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar, TypeVar, cast

import numpy as np

from ..arrays import Array
from ..raster import resample
from ..steps import Steps
from .window import Grid, Window

Fields = Mapping[str, Array]
Names = tuple[str, ...]
T = TypeVar("T")

WORLD = "world "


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


class Stage:
    """A step that reads named fields, and gives new or changed ones."""

    reads: ClassVar[Names] = ()
    """Fields that an earlier stage must give."""
    may_read: ClassVar[Names] = ()
    """Fields that it uses if an earlier stage gives them."""
    gives: ClassVar[Names] = ()
    """Fields that it returns. One that it also reads is left out if it is unchanged or absent."""
    effort: ClassVar[float] = 1
    """Its time beside that of other stages, for progress bars."""

    def inputs(self) -> Iterator[tuple[str, bool]]:
        """The full name of each field that it reads, and whether it needs that field."""
        for name in self.reads + self.may_read:
            yield self.full_name(name), name in self.reads

    def full_name(self, name: str) -> str:
        """A world's field and a window's may share a name, so a world's gets a prefix."""
        return name


class WorldStage(Stage):
    """A stage that needs the whole world at once, on a grid of bounded size."""

    def run(self, world: World) -> Steps[Mapping[str, object]]:
        raise NotImplementedError

    def for_preview(self) -> "WorldStage":
        """A faster, rougher form of the stage, if it has one."""
        return self

    def full_name(self, name: str) -> str:
        return WORLD + name


class WindowStage(Stage):
    """A stage that works on any window. A sample's value never depends on which window that is."""

    reads_world: ClassVar[Names] = ()
    may_read_world: ClassVar[Names] = ()
    halo: ClassVar[int] = 0
    """How many samples beyond the window it reads. The fields that it is handed cover them."""
    effort = 0.1

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        raise NotImplementedError

    def inputs(self) -> Iterator[tuple[str, bool]]:
        yield from super().inputs()
        for name in self.reads_world + self.may_read_world:
            yield WORLD + name, name in self.reads_world


def origins(stages: Iterable[Stage], numbers: dict[object, int]) -> dict[str, int]:
    """Check that each stage gets what it reads, and number each field by how it is made.

    Two lists of stages that share `numbers` give a field the same number only if equal stages make
    it from equal inputs.
    """
    made: dict[str, int] = {}
    for stage in stages:
        inputs = dict(stage.inputs())
        if missing := [name for name, needed in inputs.items() if needed and name not in made]:
            raise LookupError(f"{type(stage).__name__} reads {missing}, but no stage gives that")
        number = numbers.setdefault((stage, *map(made.get, inputs)), len(numbers))
        given = map(stage.full_name, stage.gives)
        made |= {name: number for name in given if name in made or name not in inputs}
    return made
