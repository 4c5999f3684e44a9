"""The settings of what lies on the land."""

from dataclasses import dataclass
from typing import Any

from ...settings import Settings, setting
from ...settings.kinds import Choice, Color, Flag, Number


def _color(default: str, what: str, label: str) -> Any:
    return setting(default, Color(), f"Set the colour of {what}", label=label)


@dataclass(frozen=True)
class Surface(Settings):
    """The colours of the land. They change no height."""

    snow_line: float = setting(
        0.62, Number(0, 2, soft=(0, 1.2)), "Lay snow above this share of the height"
    )
    cliffs: float = setting(0.42, Number(), "Bare the rock on gentler slopes")
    bands: float = setting(0.3, Number(), "Stripe the rock by height")
    detail: float = setting(0.6, Number(0, 4, soft=(0, 2)), "Deepen the fine bump")
    roughness: float = setting(0.9, Number(), "Go from glossy to matt")
    ground_color: Any = _color("#6d7540", "grass or bare earth", "Ground")
    growth_color: Any = _color("#2f4026", "the darker patches on the ground", "Growth")
    scree_color: Any = _color("#8d897f", "the loose stone below cliffs", "Scree")
    rock_color: Any = _color("#63615e", "cliffs", "Rock")
    band_color: Any = _color("#878279", "the stripes in the rock", "Bands")
    shore_color: Any = _color("#a39b84", "gravel beaches and river banks", "Shore")
    river_color: Any = _color("#3d5c63", "river beds and shallow water", "Water")
    snow_color: Any = _color("#f2f4f7", "snow", "Snow")
    vertex_colors: bool = setting(
        False, Flag(), "Store the colours on the mesh too, for Solid view", label="Solid Colors"
    )
    season: str = setting(
        "summer",
        Choice(("summer", "autumn", "winter", "spring")),
        "Choose the time of year, as the biome has it. No land or plant moves",
    )
    sand_color: Any = _color("#cdb88e", "dry sand, on beaches, bars and dunes", "Sand")
