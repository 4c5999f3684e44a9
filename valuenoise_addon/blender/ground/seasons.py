"""What the season does to ground cover. It only hides, sinks and colours what has been strewn."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from ...core.arrays import Field
from ...core.ground.kinds import Habit
from ..nodes.brush import COLORS
from ..nodes.builder import Socket
from ..nodes.geometry import read
from .habits import by_habit

Amounts: TypeAlias = Mapping[str, Field]
"""Those of a `Season`, by name."""

SUMMER_FLOWERS = 0.65
"""The share of spring's flowers that summer has."""

LAST_FLOWERS = 0.5
"""The dryness at which no flower is left."""

SNOW_DEPTH, GRASS_DEPTH = 0.13, 0.36
"""The metres by which things sink into snow. Of grass, only the tallest stalks are left."""

STANDING = {
    Habit.GRASS: 0.3,
    Habit.GRAIN: 0,
    Habit.FLOWER: 0,
    Habit.LITTER: 0,
    Habit.STALKS: 1,
    Habit.EVERGREEN: 0.3,
}
"""The share of each habit that shows above snow."""

WITHERING = {Habit.EVERGREEN: 0.6, Habit.LITTER: 0, Habit.GRAIN: 0}
"""How far each habit dries out, where that is less than grass does."""

HAY = (0.17, 0.155, 0.07)
"""Light deepens in colour as it passes from blade to blade, so dry grass is made paler."""

YOUNG_GRAIN = (-0.75, -0.35, -0.5)
"""What spring adds to the red, green and blue of ripe grain, as shares."""

AUTUMN_LEAVES = (2.2, 1.0, -0.3)
"""What a fresh fall adds to the red, green and blue of the leaves on the ground, as shares."""


def _snow(season: Amounts) -> Field:
    graph = season["snowfall"].graph
    fallen, old, _ = graph.axes(read(graph, "snows", "FLOAT_VECTOR"))
    return np.maximum(fallen * season["snowfall"], old * season["old_snow"])


def is_present(season: Amounts) -> Field:
    """1 for the things that show in the season. Each keeps its lot from one season to the next."""
    graph = season["snowfall"].graph
    blooming = graph.mad(season["freshness"], 1 - SUMMER_FLOWERS, SUMMER_FLOWERS)
    blooming = blooming * COLORS.ramp(season["dryness"], LAST_FLOWERS, 0)
    unburied = 1 - _snow(season) * (1 - by_habit(graph, 1, STANDING))
    lot = graph.add("FunctionNodeRandomValue", named={"Seed": 1})[0]
    return lot <= by_habit(graph, 1, {Habit.FLOWER: blooming}) * unburied


def buried(season: Amounts) -> Field:
    """The metres by which each thing sinks."""
    return _snow(season) * by_habit(
        season["snowfall"].graph, SNOW_DEPTH, {Habit.GRASS: GRASS_DEPTH}
    )


def appearance(season: Amounts) -> Field:
    """The materials' `SEASON`. A fall also lies on the ledges of a cliff that sheds it."""
    graph = season["snowfall"].graph
    dry = graph.axes(read(graph, "snows", "FLOAT_VECTOR"))[2]
    capped = np.maximum(_snow(season), season["snowfall"]) * dry
    return graph.vector(capped, season["dryness"] * by_habit(graph, 1, WITHERING), 0)


def dried(color: Socket, dryness: Socket) -> Field:
    """The land's colour for plants. Some patches fade more than others."""
    fading = COLORS.ramp(read(color.graph, "shade"), 0.7, 1.2)
    return COLORS.mix(color, HAY, dryness * fading)


def unripe(freshness: Socket) -> Socket:
    """The tint of grain."""
    return freshness.graph.mad(freshness, YOUNG_GRAIN, (1, 1, 1))


def fallen_leaves(dryness: Socket) -> Socket:
    """The tint of litter."""
    return dryness.graph.mad(dryness, AUTUMN_LEAVES, (1, 1, 1))
