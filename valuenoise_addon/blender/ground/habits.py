"""Lets Geometry Nodes treat each habit of ground cover in its own way."""

from collections.abc import Mapping

from ...core.arrays import Field
from ...core.ground.kinds import Habit
from ..nodes.builder import Graph
from ..nodes.geometry import read, switch


def by_habit(
    graph: Graph, usual: Field, others: Mapping[Habit, Field], kind: str = "FLOAT"
) -> Field:
    """The value for each thing's habit, or else the usual one."""
    habit = read(graph, "habit")
    for number, value in others.items():
        usual = switch(abs(habit - number) < 0.5, usual, value, kind)
    return usual
