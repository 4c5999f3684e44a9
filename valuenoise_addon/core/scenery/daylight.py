"""The colours of the day and the night, by the height of the sun."""

from dataclasses import dataclass

from ..settings.kinds import RGB


@dataclass(frozen=True)
class Light:
    """The colours of one moment, in linear light."""

    direct: RGB
    """What falls on a surface that faces the sun, or at night the moon."""
    aloft: RGB
    """The same at the height of the clouds, which the sun leaves later."""
    zenith: RGB
    horizon: RGB
    glow: RGB
    """What the air adds on the side of the sun or the moon."""
    skylight: RGB
    """The colour with which the high sky lights the land.

    To look blue through the view transform, the zenith needs about 15 times as much blue as red.
    Real skylight has twice as much. Leaves and soil reflect almost no blue, so their shade would
    be black in the zenith's own colour.
    """


_DARK = (0, 0, 0)

DAYLIGHT = {
    -45: Light(
        direct=(0.2, 0.29, 0.46),
        aloft=(0.11, 0.15, 0.23),
        zenith=(0.003, 0.008, 0.028),
        horizon=(0.011, 0.023, 0.056),
        glow=(0.012, 0.018, 0.027),
        skylight=(0.036, 0.062, 0.13),
    ),
    -15: Light(
        direct=(0.42, 0.6, 0.95),
        aloft=(0.16, 0.22, 0.34),
        zenith=(0.004, 0.011, 0.04),
        horizon=(0.022, 0.045, 0.11),
        glow=(0.02, 0.03, 0.045),
        skylight=(0.085, 0.145, 0.3),
    ),
    -9: Light(
        direct=(0.2, 0.26, 0.4),
        aloft=(0.08, 0.1, 0.17),
        zenith=(0.008, 0.026, 0.1),
        horizon=(0.04, 0.08, 0.19),
        glow=_DARK,
        skylight=(0.11, 0.18, 0.38),
    ),
    -6: Light(
        direct=_DARK,
        aloft=_DARK,
        zenith=(0.013, 0.045, 0.17),
        horizon=(0.08, 0.13, 0.28),
        glow=_DARK,
        skylight=(0.16, 0.24, 0.49),
    ),
    -4: Light(
        direct=_DARK,
        aloft=(0.9, 0.2, 0.12),
        zenith=(0.016, 0.065, 0.24),
        horizon=(0.17, 0.2, 0.36),
        glow=(1.5, 0.55, 0.05),
        skylight=(0.22, 0.3, 0.58),
    ),
    -1: Light(
        direct=_DARK,
        aloft=(4.5, 0.75, 0.15),
        zenith=(0.026, 0.095, 0.3),
        horizon=(0.42, 0.29, 0.36),
        glow=(2.6, 0.8, 0.03),
        skylight=(0.27, 0.35, 0.64),
    ),
    1: Light(
        direct=(8, 1.3, 0.25),
        aloft=(7, 1.5, 0.16),
        zenith=(0.035, 0.115, 0.33),
        horizon=(0.62, 0.36, 0.32),
        glow=(3.4, 1.05, 0.03),
        skylight=(0.32, 0.4, 0.69),
    ),
    4: Light(
        direct=(10, 2.9, 0.45),
        aloft=(8, 2.7, 0.35),
        zenith=(0.04, 0.135, 0.38),
        horizon=(0.72, 0.47, 0.36),
        glow=(3, 1.15, 0.06),
        skylight=(0.35, 0.43, 0.7),
    ),
    10: Light(
        direct=(11, 5.6, 1.5),
        aloft=(8, 4.7, 1.6),
        zenith=(0.05, 0.17, 0.5),
        horizon=(0.76, 0.64, 0.56),
        glow=(1.9, 1.05, 0.2),
        skylight=(0.36, 0.44, 0.67),
    ),
    24: Light(
        direct=(7.8, 6.5, 4.7),
        aloft=(7.4, 6.6, 5.4),
        zenith=(0.045, 0.2, 0.68),
        horizon=(0.52, 0.7, 0.95),
        glow=(0.7, 0.56, 0.34),
        skylight=(0.3, 0.37, 0.54),
    ),
    55: Light(
        direct=(5.8, 5.4, 4.7),
        aloft=(7, 6.8, 6.3),
        zenith=(0.045, 0.2, 0.7),
        horizon=(0.5, 0.7, 1),
        glow=(0.4, 0.38, 0.32),
        skylight=(0.29, 0.36, 0.52),
    ),
}
"""By the sun's elevation in degrees. Chosen by eye, for Blender's default view transform.

The night is far brighter than a real one, so that every hour suits the same exposure.
"""
