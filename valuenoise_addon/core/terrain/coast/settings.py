"""The settings of the shore."""

from dataclasses import dataclass

from ...settings import Settings, setting
from ...settings.kinds import Number


@dataclass(frozen=True)
class Coast(Settings):
    """Its forms have their real sizes, whatever the size of the land."""

    beaches: float = setting(
        0, Number(), "Lay sand on this share of the shore, bays first, and bars of it in rivers"
    )
    sea_cliffs: float = setting(0, Number(), "End the headlands in cliffs, with stacks and a shelf")
    reef: float = setting(0, Number(), "Fringe the shore with a shallow lagoon and a reef")


@dataclass(frozen=True)
class Seaside:
    """A coast's settings, and the measures of its terrain in real metres."""

    coast: Coast
    sea_level: float
    side: float
    relief: float
