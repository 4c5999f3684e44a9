"""The sky's settings, and where they put the sun and the moon."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Field
from ..settings import Settings, setting
from ..settings.kinds import Number

NOON_ELEVATION = math.radians(55)
TURN_PER_HOUR = math.tau / 24

NIGHTFALL = math.radians(-6)
"""Below this elevation of the sun, the land is lit by a full moon, which stands opposite it."""

_BEARING = Number(-100, 100, soft=(-math.tau, math.tau))


@dataclass(frozen=True)
class Sky(Settings):
    """The hour and the weather."""

    time_of_day: float = setting(
        16.2,
        Number(0, 24),
        "Set the hour. The sun rises at 6 and sets at 18",
        label="Time of Day",
    )
    sun_direction: float = setting(
        math.pi, _BEARING, "Turn the sun's path. This is its bearing at noon, clockwise from +Y"
    )
    cloud_cover: float = setting(0.35, Number(), "Go from a clear sky to an overcast one")
    haze: float = setting(1, Number(0, 100, soft=(0, 5)), "Thicken the air, so that distance fades")
    mist: float = setting(0, Number(0, 100, soft=(0, 3)), "Fill the valleys with mist")
    mist_height: float = setting(
        120,
        Number(-10_000, 10_000, soft=(0, 1500)),
        "Set the top of the mist, in metres above the valley's floor",
    )
    cloud_shadows: float = setting(1, Number(), "Let the clouds shade what lies under them")
    cloud_height: float = setting(
        1700,
        Number(100, 10_000, soft=(500, 5000)),
        "Set the base of the clouds, in metres above the valley's floor",
    )
    cloud_depth: float = setting(
        1100,
        Number(100, 10_000, soft=(200, 3000)),
        "Set how many metres the clouds rise from their base. Deeper ones are darker below",
    )
    cirrus: float = setting(0.2, Number(), "Draw thin streaks of cloud across the high sky")
    sun_gap: float = setting(
        700,
        Number(0, 100_000, soft=(0, 3000)),
        "Part the clouds, so that the sun falls this many metres around the viewpoint and the"
        " summit that it faces",
    )
    wind_speed: float = setting(
        5,
        Number(0, 1000, soft=(0, 30)),
        "Set the wind in metres a second. At 0 the clouds, plants and water stand still",
        label="Wind",
    )
    wind_direction: float = setting(
        math.radians(250), _BEARING, "Set the bearing that the wind blows from, clockwise from +Y"
    )


def sun_bearing(time_of_day: Field, sun_direction: Field) -> Field:
    """The sun's angle clockwise from +Y."""
    return sun_direction + (time_of_day - 12) * TURN_PER_HOUR


def sun_elevation(time_of_day: Field) -> Field:
    """The sun's angle above the horizon."""
    return np.cos((time_of_day - 12) * TURN_PER_HOUR) * NOON_ELEVATION


def is_night(time_of_day: float) -> bool:
    """Whether the moon lights the land, and not the sun."""
    return bool(sun_elevation(time_of_day) < NIGHTFALL)


def direction_for(time_of_day: float, bearing: float) -> float:
    """The Sun Direction that puts the sun, or at night the moon, at a bearing."""
    opposite = math.pi * is_night(time_of_day)
    return float(bearing + opposite - sun_bearing(time_of_day, 0)) % math.tau


def hour_for(time_of_day: float, elevation: float) -> float:
    """The hour at which the sun, or at night the moon, stands nearest to an elevation.

    It is on the same side of noon as `time_of_day`, and day stays day.
    """
    if is_night(time_of_day):
        elevation = min(-elevation, 1.01 * NIGHTFALL)
    else:
        elevation = max(elevation, 0.99 * NIGHTFALL)
    from_noon = math.acos(min(max(elevation / NOON_ELEVATION, -1), 1)) / TURN_PER_HOUR
    return 12 + math.copysign(from_noon, time_of_day - 12)


def clock_time(time_of_day: float) -> str:
    """The hour as a clock shows it, such as 16:12."""
    hours, minutes = divmod(round(time_of_day * 60), 60)
    return f"{hours % 24:02}:{minutes:02}"
