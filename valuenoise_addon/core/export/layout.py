"""Which samples of the land go into which tile."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import ValueNoiseError, refusal
from ..terrain import Terrain
from ..terrain.window import Window, sides
from .engines import ENGINES, Engine
from .settings import WHOLE_LAND, Export

Tile = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    """Tiles on a window. Pairs are along x and y."""

    engine: Engine
    world: Window
    """Every tile's samples."""
    counts: tuple[int, int]
    samples: tuple[int, int]
    """The columns and rows of one file."""
    resolution: int
    """The samples along the longer side of all that was asked for."""
    land: tuple[int, int] | None = None
    """The samples that were asked for, if the files hold more."""

    @property
    def tiles(self) -> list[Tile]:
        return list(itertools.product(range(self.counts[0]), range(self.counts[1])))

    def window(self, column: int, row: int) -> Window:
        """The samples of one tile, counted from the south-west."""
        spans = []
        for line, index, side in zip(
            (self.world.columns, self.world.rows), (column, row), self.samples, strict=True
        ):
            start = index * _stride(self.engine, side)
            spans.append(line[start : start + _cells(self.engine, side, 1) + 1])
        return replace(self.world, columns=spans[0], rows=spans[1])


def lay_out(terrain: Terrain, export: Export) -> Layout:
    """Cut the land, or a region of it, into tiles that the engine takes."""
    engine, counts = ENGINES[export.engine], (export.tiles_x, export.tiles_y)
    side = _side(terrain, export)
    if _is_square(terrain, export):
        x, y = (_cells(engine, side, count) for count in counts)
        world = Window(range(x + 1), range(y + 1), max(x, y))
        return Layout(engine, world, counts, (side, side), max(x, y) + 1)

    lengths, long = _lengths(terrain, export), _longer_axis(terrain, export)
    short = 1 - long
    density = _cells(engine, side, counts[long]) / lengths[long]
    natural = density * lengths[short]
    wanted = (natural - _cells(engine, 0, counts[short])) / counts[short]
    other = engine.shorter_side(side, wanted, (counts[long], counts[short]))
    if other is None:
        raise _no_size(export)
    samples = (other, side) if long else (side, other)
    cells = [_cells(engine, samples[axis], counts[axis]) for axis in (0, 1)]
    region, covered = list(export.region), list(cells)
    if engine.square_cells:  # cells can't be stretched to fit, so the files pass the land's edge
        covered[short] = max(math.floor(natural + 1e-6), 1)
        length = (region[short + 2] - region[short]) * covered[short] / natural
        region[short + 2] = min(region[short] + length, 1)

    resolution = round(density * max(lengths)) + 1
    across, up = (_line(region[axis], region[axis + 2], covered[axis]) for axis in (0, 1))
    world = replace(
        Window.on(export.region, resolution, terrain.aspect),
        columns=range(across.columns.start, across.columns.start + cells[0] + 1),
        rows=range(up.rows.start, up.rows.start + cells[1] + 1),
        phase=(across.phase[0], up.phase[1]),
        counts=(across.counts[0], up.counts[1]),
    )
    land = None if covered == cells else (covered[0] + 1, covered[1] + 1)
    return Layout(engine, world, counts, samples, resolution, land)


def sizes(terrain: Terrain, export: Export) -> Sequence[int]:
    """The resolutions that the engine recommends for these tiles."""
    counts = _counts_along_side(terrain, export)
    across = export.tiles_x * export.tiles_y // math.prod(counts)
    return ENGINES[export.engine].sizes(counts, across)


def _side(terrain: Terrain, export: Export) -> int:
    """The samples along a tile's longer side."""
    engine, wanted = ENGINES[export.engine], export.resolution
    counts = _counts_along_side(terrain, export)
    padded = engine.pads and export.tiles_x == export.tiles_y == 1
    if wanted > 1 and (padded or engine.fits(wanted, counts)):
        return wanted
    if not (known := sizes(terrain, export)):
        raise _no_size(export)
    if not wanted:
        return min(known, key=lambda size: abs(size - terrain.resolution))
    below, above = [s for s in known if s < wanted], [s for s in known if s > wanted]
    nearest = " or ".join(map(str, below[-1:] + above[:1]))
    who = f"{export.engine} would pad or resample"
    if export.engine == "none":
        who = "a heightmap can't be"
    raise refusal("resolution", wanted, f"{who} that; use {nearest}")


def _no_size(export: Export) -> ValueNoiseError:
    counts = f"{export.tiles_x}x{export.tiles_y}"
    return refusal("tiles", counts, f"no size of that fits {export.engine}; try as many each way")


def _is_square(terrain: Terrain, export: Export) -> bool:
    """A whole square land has square tiles. Unequal counts of them leave out its north or east."""
    return terrain.aspect == 1 and export.region == WHOLE_LAND


def _lengths(terrain: Terrain, export: Export) -> tuple[float, float]:
    """The region's sides, as shares of the world's longer side."""
    (u0, v0, u1, v1), (x, y) = export.region, sides(terrain.aspect)
    return (u1 - u0) * x, (v1 - v0) * y


def _longer_axis(terrain: Terrain, export: Export) -> int:
    """The axis along which a tile is longer."""
    x, y = _lengths(terrain, export)
    return int(y / export.tiles_y > x / export.tiles_x)


def _counts_along_side(terrain: Terrain, export: Export) -> tuple[int, ...]:
    counts = (export.tiles_x, export.tiles_y)
    return counts if _is_square(terrain, export) else (counts[_longer_axis(terrain, export)],)


def _stride(engine: Engine, side: int) -> int:
    """The cells from the start of one tile to the start of the next."""
    return side + engine.doubles_edge - engine.shares_edges


def _cells(engine: Engine, side: int, count: int) -> int:
    """The cells along so many tiles."""
    return count * _stride(engine, side) + engine.shares_edges - 1


def _line(start: float, end: float, cells: int) -> Window:
    """A square window whose axes both run from `start` to `end`."""
    return Window.on((start, start, end, end), cells + 1)
