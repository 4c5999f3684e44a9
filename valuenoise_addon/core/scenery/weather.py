"""The weathers that one click sets. Each is an entry in `WEATHERS`."""

from dataclasses import dataclass

from .sky import Sky


@dataclass(frozen=True)
class Weather:
    """A sky, and where its light comes from."""

    sky: Sky
    light_angle: float | None = None
    """Degrees from straight ahead to the sun or the moon. None is where it lights the view best."""


WEATHERS = {
    # A summer afternoon with drifting cumulus.
    "fair": Weather(Sky()),
    # A deep blue noon with no cloud.
    "clear": Weather(
        Sky(time_of_day=10.3, cloud_cover=0, cirrus=0, haze=0.45, wind_speed=3),
    ),
    # Mist in the valleys, and the first sun on the summits.
    "misty_dawn": Weather(
        Sky(time_of_day=6.8, cloud_cover=0.1, cirrus=0.35, mist=1, mist_height=85, wind_speed=1),
        light_angle=80,
    ),
    # Long shadows in a warm, low sun.
    "golden_hour": Weather(
        Sky(time_of_day=17.2, cloud_cover=0.3, cirrus=0.3, haze=1.2, wind_speed=3),
    ),
    # Red peaks and burning clouds over blue valleys.
    "sunset": Weather(
        Sky(time_of_day=17.84, cloud_cover=0.42, cloud_depth=700, cirrus=0.7, wind_speed=2),
        light_angle=95,
    ),
    # The afterglow, when the sun has gone.
    "twilight": Weather(
        Sky(time_of_day=18.26, cloud_cover=0.2, cirrus=0.5, mist=0.4, mist_height=50, wind_speed=1),
        light_angle=20,
    ),
    # A full moon and stars.
    "night": Weather(
        Sky(time_of_day=19.25, cloud_cover=0.15, cirrus=0, mist=0.4, mist_height=50, wind_speed=2),
        light_angle=22,
    ),
    # A silver sky, soft light with no shadows, and wisps on the slopes.
    "overcast": Weather(
        Sky(
            time_of_day=14,
            cloud_cover=1,
            cloud_height=1400,
            cloud_depth=600,
            haze=1.2,
            mist=0.15,
            mist_height=200,
            wind_speed=7,
        ),
    ),
    # Dark clouds and a gale, with a break of sun on the summit.
    "storm": Weather(
        Sky(
            time_of_day=16.7,
            cloud_cover=0.86,
            cloud_height=1300,
            cloud_depth=2300,
            haze=1.8,
            sun_gap=450,
            wind_speed=18,
        ),
    ),
}
"""Menus hold these by their index, so new ones go last."""
