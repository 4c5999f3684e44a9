"""What an artist asks of a flight."""

from dataclasses import dataclass

from ...settings import Settings, setting
from ...settings.kinds import Choice, Flag, Number, Whole


@dataclass(frozen=True)
class Flight(Settings):
    """The arguments of Add Flight."""

    kind: str = setting(
        "fly_through",
        Choice(("fly_through", "orbit", "walk")),
        "Fly towards a summit, circle the 3D cursor, or walk at eye level",
    )
    seconds: float = setting(10, Number(0.5, 600, soft=(2, 60)), "Set how long the move takes")
    seed: int = setting(0, Whole(0, 2**31 - 1), "Choose another move")
    speed: float = setting(
        1,
        Number(0.01, 20, soft=(0.25, 4)),
        "Scale the usual speed, which is 50 m a second in flight, 9° in orbit and 1.3 m on foot",
    )
    radius: float = setting(
        300,
        Number(1, 1e5, soft=(20, 2000)),
        "Circle so many real metres from the 3D cursor",
        label="Radius (m)",
        applies=lambda flight: flight.kind == "orbit",
    )
    handheld: bool = setting(False, Flag(), "Add the slight shake of a camera that is carried")


@dataclass(frozen=True)
class Course:
    """Where a flight is to go, in the terrain's own space."""

    centre: tuple[float, ...] = (0, 0, 0)
    """That of an orbit."""
    path: tuple[tuple[float, ...], ...] = ()
    """The points that a walk follows, if any."""
    cleared: float = 0
    """How far to each side of the path nothing grows, as on a trail."""
