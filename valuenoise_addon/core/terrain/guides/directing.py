"""The stages that make the land follow its guides.

Each guide is formed and eroded on a patch of its own, so the land elsewhere stays as it was.
"""

import hashlib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur
from ...steps import Steps, part
from ..cover.deposits import BEDS, VOLCANIC
from ..dunes.stages import DRIFTS
from ..erosion.forms import carve
from ..erosion.geology import Geology
from ..erosion.traces import ERODED, TRACES
from ..pipeline import cached
from ..settings import Erosion, between
from ..sources.source import ArraySource, Source
from ..stage import Fields, World, WorldStage
from ..window import COARSEST, Grid, SubGrid, sides
from . import landforms
from .dune_field import dune_field
from .landforms import FREEBOARD, OVERREACH, GuideSite, Landform, bank_width
from .outflow import outflow
from .paths import PlacedGuide, simplified
from .scarps import DEPTH, canyon, plateau
from .volcano import volcano

FORMS: dict[str, Callable[[GuideSite], Landform]] = {
    "mountain": landforms.mountain,
    "valley": landforms.valley,
    "lake": landforms.lake,
    "flat": landforms.flat,
    "volcano": volcano,
    "plateau": plateau,
    "canyon": canyon,
    "dunes": dune_field,
}

_MARKS = ("reshaped", "buried", "dug", VOLCANIC, BEDS)

SPUR_SPACINGS = (0.06, 0.2)
"""The distance between spurs, with Valley Size at 0 and at 1, as erosion leaves it elsewhere."""

FIRST_GRID = 128
"""Erosion starts on this grid, since the spurs have already placed the larger valleys."""

NOTICEABLE = 0.04
"""Ground that a guide moves by this share of the relief is eroded in full."""

EXPOSED = (0.08, 0.45)
"""Ground is eroded anew as it loses between these shares of its own relief."""

WIDEST = 8
"""A radius of more than this many worlds counts as this many."""

GUIDED_RIVER = 0.8
"""The flow along a valley guide."""

OUTFLOW_WIDTH = 0.45
"""The radius of the valley that drains a basin, over the basin's."""

MASK_POWER, DETAIL_POWER = 8, 4  # Powers of `weight`. More keeps more of the old masks and detail.
COVERING = (0.1, 0.3)  # Between these weights, a later guide comes to cover an earlier flat.
STRAIGHT, LEVEL = 1 / 40, 1e-3  # Smaller bends, in radii and in reliefs, are dropped from a path.


@dataclass(frozen=True)
class FollowGuides(WorldStage):
    """Changes the heights and masks around each guide in turn, so a later one wins.

    It gives "reshaped" where the source's detail is lost, "buried" where a later guide covers a
    flat, "dug" where a valley, a canyon or a flat has lowered the ground, and the forms' deposits.
    """

    source: Source
    guides: tuple[PlacedGuide, ...]
    erosion: Erosion
    geology: Geology
    steepness: float
    metre: float
    reads, may_read, gives = ("heights",), (*TRACES, *DRIFTS), (*ERODED, *DRIFTS, *_MARKS)
    effort = 4

    def run(self, world: World) -> Steps[Fields]:
        fields = {name: world[name].copy() for name in world.fields}
        fields |= {name: np.zeros(world.grid.shape, "f") for name in _MARKS}
        for index, guide in enumerate(self.guides):
            span = index / len(self.guides), (index + 1) / len(self.guides)
            for piece in _with_outflow(guide, World(world.grid, fields)):
                yield from part(self._follow(piece, world.grid, fields), *span)
        return fields

    def _follow(self, guide: PlacedGuide, grid: Grid, fields: dict[str, Array]) -> Steps[None]:
        """Change the stage's own `fields` around one guide."""
        line, radius = np.array(guide.points), min(max(guide.radius, 1.5 / grid.cells), WIDEST)
        line[:, 2] = guide.level if guide.kind == "lake" else line[:, 2]
        line = simplified(line, np.array([STRAIGHT * radius, STRAIGHT * radius, LEVEL]))
        patch = _patch(grid, line, radius, self._bank(guide, fields["heights"]))
        box, edge = _box(grid, patch)
        land, spacing = fields["heights"][box], between(*SPUR_SPACINGS, self.erosion.valley_size)
        seed = self.source.helper(32 + int(997 * guide.radius), 1).seed
        site = GuideSite(
            line,
            radius,
            land,
            *patch.places(),
            self.source,
            self.steepness,
            spacing,
            seed,
            self.metre,
        )
        form = FORMS[guide.kind](site)
        yield 0.2

        moved = smoothstep(0, NOTICEABLE, blur(abs(form.heights - land), False, grid.cells // 128))
        exposed = edge * moved * smoothstep(*EXPOSED, form.weight)
        if self.erosion.amount:
            made = yield from part(self._eroded(form.heights, exposed, patch), 0.2, 1)
        else:
            made = {"heights": form.heights + form.weight * _roughness(land, form.heights, patch)}
        heights = np.clip(made.pop("heights"), form.lowest, form.highest)
        fields["heights"][box] = land + edge * (heights - land)
        if guide.kind in ("valley", "flat", "canyon"):
            fields["dug"][box] += land - fields["heights"][box] > FREEBOARD
        elif guide.kind == "lake":
            fields["dug"][box] *= form.weight == 0
        shares = dict.fromkeys(made, np.maximum(exposed, portable.power(form.weight, MASK_POWER)))
        made |= {"reshaped": np.ones_like(land), "buried": np.full_like(land, guide.kind != "flat")}
        shares |= {
            "reshaped": edge * portable.power(form.weight, DETAIL_POWER),
            "buried": smoothstep(*COVERING, form.weight),
        }
        for name in made.keys() & fields:
            fields[name][box] += shares[name] * (made[name] - fields[name][box])
        for name in fields.keys() & {VOLCANIC, BEDS, *DRIFTS}:
            fields[name][box] *= 1 - edge * shares["buried"]
            fields[name][box] = np.maximum(fields[name][box], edge * form.deposits.get(name, 0))
        for name in fields.keys() & {"bare", "flow"}:
            fields[name][box] *= 1 - edge * form.loose
        if "flow" in fields:
            fields["flow"][box] = np.maximum(fields["flow"][box], GUIDED_RIVER * form.river)

    def _bank(self, guide: PlacedGuide, heights: Array) -> float:
        """The most that a guide's banks can add to its reach."""
        levels = [z for _, _, z in guide.points]
        cut = float(heights.max()) - min(levels) if guide.kind in ("flat", "dunes") else 0
        has_banks = guide.kind not in ("mountain", "volcano")
        rise = max(max(levels) - float(heights.min()), cut, 0) if has_banks else 0
        if guide.kind == "canyon":
            rise += DEPTH * min(guide.radius, WIDEST) / self.steepness
        return float(bank_width(np.array(rise), self.steepness))

    def _eroded(self, form: Array, exposed: Array, patch: SubGrid) -> Steps[dict[str, Array]]:
        """The heights and masks after eroding the `exposed` ground, on as few cells as it can."""
        made = {name: np.zeros_like(form) for name in TRACES}
        made["heights"] = form.copy()
        if not exposed.any():
            return made
        inner, box = patch.around(exposed > 0)
        source, held = ArraySource(self.source.seed, False, form[box]), 1 - exposed[box]

        def steps() -> Steps[Fields]:
            carved = yield from carve(source, inner, self.erosion, self.geology, held, FIRST_GRID)
            return carved.fields(None, inner)

        # Cached by its ground, so moving one guide doesn't erode the others again.
        ground = hashlib.blake2b(source.field.tobytes() + held.tobytes()).digest()
        carved = yield from cached(
            (source.seed, inner, self.erosion, self.geology, ground), steps()
        )
        for name, values in carved.items():
            made[name][box] = values
        made["heights"] = form + exposed * (made["heights"] - form)
        return made


def _roughness(land: Array, form: Array, patch: SubGrid) -> Array:
    """A change that rounds a form's facets, and adds the fine relief of the land under it."""
    reach = patch.cells // 32
    rough: Array = land - blur(land, False, reach) + (blur(form, False, reach // 4) - form) / 2
    return rough


def _with_outflow(guide: PlacedGuide, world: World) -> Iterator[PlacedGuide]:
    """The guide, after the valley that drains it if it is a basin."""
    if guide.kind == "valley" and len(guide.points) == 1:
        coarse = world.coarsened(COARSEST)
        way = outflow(coarse["heights"], *coarse.grid.places(), np.array(guide.points[0]))
        yield PlacedGuide("valley", tuple(map(tuple, way.tolist())), OUTFLOW_WIDTH * guide.radius)
    yield guide


def _patch(grid: Grid, line: Array, radius: float, bank: float) -> SubGrid:
    """The part of the world that a guide can change."""
    reach, spans = OVERREACH * radius + bank + 2 / COARSEST, []
    counts = grid.with_cells(COARSEST).counts
    for along, side, count in zip(line.T, sides(grid.aspect), counts, strict=False):
        start = math.floor((along.min() - reach) / side * count)
        stop = math.ceil((along.max() + reach) / side * count)
        if not grid.wrap:
            start, stop = min(max(start, 0), count - 2), max(min(stop, count), 2)
        elif stop - start >= count:
            start = (start + stop - count) // 2 + 1
            stop = start + count - 1
        spans.append(range(start, stop))
    return SubGrid(grid.cells, grid.aspect, False, *spans)


def _box(grid: Grid, patch: SubGrid) -> tuple[tuple[Array, Array], Array]:
    """The patch's samples in the world, and a weight that fades to 0 where it meets other land."""
    indices, fades = [], []
    for index, count in zip(patch.indices(), grid.shape[::-1], strict=True):
        inland = [grid.wrap or 0 < end < count - 1 for end in (index[0], index[-1])]
        gaps = [abs(index - end) for end in np.array([index[0], index[-1]])[inland]]
        gap = np.min([*gaps, np.full(len(index), count)], axis=0)
        indices.append(index % count)
        fades.append(smoothstep(0, 2 * grid.cells / COARSEST, gap).astype("f"))
    return (indices[1][:, None], indices[0]), fades[0] * fades[1][:, None]
