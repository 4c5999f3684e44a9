"""Where a photographer would stand: above the land for a vista, or on the ground."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..settings.kinds import Choice
from ..steps import Steps, finish
from ..terrain.cover.forest import Habitat
from ..terrain.land import Land
from ..terrain.window import Window
from .eye_level import ASHORE, EYE_HEIGHT, ground_shots, has_room
from .framing import Shot
from .nearby import Finer, Plantation, WholeLand, nearby, underfoot
from .sight import Topography, geometric
from .vista import HEADROOM, NEAREST, above_trees, vistas

VIEW = Choice(("vista", "ground"))

LEAST_CLEARANCE = 3  # Metres between a vista's eye and the land.
CLEAR_AHEAD = (0.06, 0.1)  # Within this share of the land's size, nothing rises more steeply.
EYE_LEEWAY = 0.5  # Metres by which the ground may move under an eye that stands on it.


@dataclass(frozen=True)
class Viewpoint:
    """A camera in the terrain's own space. Bearings are in radians, clockwise from +Y."""

    eye: tuple[float, float, float]
    bearing: float
    pitch: float
    lens: float
    sun_bearing: float
    """The side from which the view is best lit."""

    @classmethod
    def of(cls, shot: Shot, metre: float) -> Self:
        """That of a shot, on land where a real metre has this length."""
        (x, y, z), framing = (float(at * metre) for at in shot.eye), shot.framing
        return cls((x, y, z), shot.bearing, framing.pitch, framing.lens, shot.sun_bearing)

    @property
    def gaze(self) -> tuple[float, float, float]:
        """The direction in which it looks."""
        level = math.cos(self.pitch)
        return math.sin(self.bearing) * level, math.cos(self.bearing) * level, math.sin(self.pitch)


def viewpoints(
    habitat: Habitat,
    land: Land,
    window: Window,
    view: str = "vista",
    finer: Finer | None = None,
    plantation: Plantation | None = None,
) -> Steps[list[Viewpoint]]:
    """The best views of the whole land, best first, and no two alike. There is at least one.

    A view from the ground needs `finer` land. Where there is nowhere to stand, it is a vista.
    The `plantation` says what stands near an eye, if that differs from what `land` would grow.
    """
    whole, topography = near_and_far(habitat, land, window, finer, plantation)
    shots = []
    if VIEW.check("view", view) == "ground":
        shots = yield from ground_shots(whole, topography)
    shots = shots or (yield from vistas(whole, topography))
    return [Viewpoint.of(shot, habitat.metre) for shot in shots]


def near_and_far(
    habitat: Habitat, land: Land, window: Window, finer: Finer | None, plantation: Plantation | None
) -> tuple[WholeLand, Topography]:
    """The land as a search reads it: finely around an eye, and coarsely as a whole."""
    plantation = plantation or Plantation.of(habitat, land, window)
    own = Window.whole(max(plantation.ground.samples), window.aspect)
    return WholeLand(habitat, plantation, own, finer), Topography.of(habitat, land, window)


def is_clear(
    habitat: Habitat,
    land: Land,
    window: Window,
    view: Viewpoint,
    finer: Finer | None = None,
    plantation: Plantation | None = None,
) -> bool:
    """Whether a camera is still above the land and its trees, or with `finer`, still stands on it.

    Either way, no land may rise just before it.
    """
    whole, topography = near_and_far(habitat, land, window, finer, plantation)
    eye, (reach, rise) = np.array(view.eye) / habitat.metre, CLEAR_AHEAD
    away = geometric(4 * NEAREST, reach * topography.size, 32)
    x, y = eye[0] + math.sin(view.bearing) * away, eye[1] + math.cos(view.bearing) * away
    if finer is None:
        ground = topography.level(eye[:1], eye[1:2])[0] + LEAST_CLEARANCE
        stands = eye[2] > max(ground, above_trees(whole, eye, view.bearing) - HEADROOM / 2)
    else:
        near, rise = finish(nearby(whole, eye, 8 * ASHORE)), 2 * rise
        height = eye[2] - finish(underfoot(whole, eye))
        stands = abs(height - EYE_HEIGHT) < EYE_LEEWAY and has_room(near, eye[None])[0]
    return bool(stands and (topography.level(x, y) < eye[2] + rise * away).all())
