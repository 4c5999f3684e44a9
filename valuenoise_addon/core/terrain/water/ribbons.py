"""The surface of rivers: a ribbon along each course, whose sides lie under the banks."""

import numpy as np

from ...arrays import Array, smoothstep
from ...noise import Noise
from ..terrain import Terrain
from .beds import APRON, section, span
from .rivers import MOUTH, Rivers, depth_of
from .sheets import MODEL_SIDE, RIVER, STREAKS, WaterMesh, water_fields

CALM_SLOPE, WHITE_SLOPE = 0.035, 0.3
"""A river starts to foam at the first fall per length, and is all white at the second."""

FOAM_DRIFT = 0.7  # The share of a rapid's fall that still foams at the next point downstream.
FOAM_ACROSS = (1.5, 0.3)  # The half-widths from midstream at which foam starts, and is full.

RIFFLES, RIFFLE_FOAM = 130, 0.42
"""How many riffles a calm river would have across the world, and how white the strongest is."""

CLARITY = 2
"""Running water is this many times as clear as a lake's."""

LIFT = 2e-5
"""The share of Height by which a ribbon clears the water that it merges with."""


def ribbons(terrain: Terrain, rivers: Rivers, spacing: float) -> WaterMesh:
    """The rivers, for land whose samples are `spacing` of its longer side apart."""
    before, after = rivers.around
    along = rivers.places[after] - rivers.places[before]
    length = np.maximum(np.hypot(*along.T), 1e-12)
    left = along[:, ::-1] * (-1, 1) / length[:, None]
    # Across the ribbon: under the bank, the waterline, the shallows, midstream, and back again.
    half_width, outer = rivers.half_width, APRON * span(rivers.half_width, spacing)
    half = np.column_stack([outer, half_width, 0.6 * half_width])
    aside = np.column_stack([half, 0 * outer, -half[:, ::-1]])
    places = rivers.places[:, None] + aside[..., None] * left[:, None]

    edge = np.divide(terrain.extent, 2)
    points = np.empty((*aside.shape, 3))
    points[..., :2] = np.clip(places * terrain.size - edge, -edge, edge)
    points[..., 2] = (rivers.level[:, None] + LIFT) * terrain.height
    across = np.abs(aside) / half_width[:, None]
    depth = -section(across) * depth_of(half_width)[:, None] * terrain.height
    fields = water_fields(terrain, points.reshape(-1, 3), depth.ravel(), RIVER)

    fall = (rivers.level[before] - rivers.level[after]) * terrain.height / (length * terrain.size)
    fall = np.maximum(fall, FOAM_DRIFT * fall[before])
    foam = np.sqrt(smoothstep(CALM_SLOPE, WHITE_SLOPE, fall))[:, None]
    riffles = Noise("fractal", terrain.noise.seed, RIFFLES, 2).sample(places)
    foam = np.maximum(foam * (0.65 + riffles), RIFFLE_FOAM * smoothstep(0.42, 0.75, riffles))
    foam = np.minimum(foam, 1) * smoothstep(*FOAM_ACROSS, across)
    fields["depth"][fields["depth"] > 0] /= CLARITY
    shown = np.minimum(rivers.presence / MOUTH, 1)[:, None] * np.ones_like(aside)
    shown[:, [0, -1]] = 0
    fields["foam"][:], fields["fade"][:] = foam.ravel(), 1 - shown.ravel()
    fields["ripples"][:, 0] = MODEL_SIDE * aside.ravel()
    fields["ripples"][:, 1] = (MODEL_SIDE * STREAKS * _run(rivers, length)).repeat(aside.shape[1])
    fields["Color"][:, 3] *= shown.ravel()

    index = np.arange(aside.size).reshape(aside.shape)
    rows = np.flatnonzero(rivers.goes_on)
    near, far = index[rows], index[rows + 1]
    faces = np.stack([near[:, :-1], near[:, 1:], far[:, 1:], far[:, :-1]], axis=-1).reshape(-1, 4)
    inside = (np.abs(points[..., :2]) < edge).all(axis=-1).ravel()
    return WaterMesh(points.reshape(-1, 3), faces[inside[faces].any(axis=1)], fields)


def _run(rivers: Rivers, length: Array) -> Array:
    """How far each point lies down its own course. One sum for all would outgrow a float32."""
    run = np.cumsum(length) / 2
    is_source = rivers.around[0] == np.arange(len(run))
    own: Array = run - np.maximum.accumulate(run * is_source)
    return own
