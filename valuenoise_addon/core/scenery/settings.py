"""The settings of a terrain's scenery. Blender keeps each where an artist would look for it."""

from dataclasses import dataclass

from ..settings import Settings, group, setting
from ..settings.kinds import Flag, Number
from ..terrain.rings.layout import CloseUp
from .sky import Sky

MOST_COVER = 4
"""The furthest that ground cover reaches, beside its usual distance."""


@dataclass(frozen=True)
class SceneryParts(Settings):
    """Which parts there are. These are the arguments of Add Scenery."""

    sky: bool = setting(True, Flag(), "Add a World with sun, clouds and haze, and switch to it")
    camera: bool = setting(True, Flag(), "Add a camera with a close-up, and switch to it")
    surroundings: bool = setting(True, Flag(), "Carry the land or the sea on to the horizon")
    forest: bool = setting(True, Flag(), "Plant trees, shrubs, boulders and ground cover")


@dataclass(frozen=True)
class Planting(Settings):
    """How much of the forest is shown. These are inputs of its modifier, in real metres."""

    viewport_share: float = setting(0.1, Number(), "Show this share of the plants in the viewport")
    full_detail: float = setting(
        1800,
        Number(0, 1e7, soft=(100, 10_000)),
        "Thin the trees out beyond so many real metres from the camera",
    )
    clearance: float = setting(
        8, Number(0, 1e4, soft=(0, 100)), "Keep so many real metres away from Keep Clear's objects"
    )
    past_the_edge: float = setting(
        3000,
        Number(0, 1e5, soft=(0, 10_000)),
        "Plant so many real metres of the surroundings",
        label="Past the Edge",
    )
    ground_cover: float = setting(
        1,
        Number(0, MOST_COVER, soft=(0, 2)),
        "Scale how far from the camera grass, flowers and stones lie. At 0 there are none",
    )
    quality: float = setting(
        1,
        Number(0, 10, soft=(0.25, 3)),
        "Show fine plants and ground cover further from the camera, at a cost in time and memory",
    )


@dataclass(frozen=True)
class Scenery(Settings):
    """All of them, as a recipe holds them."""

    parts: SceneryParts = group(SceneryParts(), "Choose the parts")
    weather: Sky = group(Sky(), "Set the inputs of the World's node")
    planting: Planting = group(Planting(), "Set the inputs of the Forest's modifier")
    close_up: CloseUp = group(CloseUp(), "Set the terrain object's `valuenoise_close_up`")
