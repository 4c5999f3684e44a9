"""A sunlit map seen from the air, with NumPy alone.

Each column of the picture marches away from the camera, and a pixel shows the first ground that
its ray hits. Lengths are in the land's side, and beyond its edges the land is mirrored.
"""

import numpy as np

from ...core.arrays import Array, smoothstep
from ...core.noise import Noise
from .sunlit import Sunlit, exposed

NEAREST, FARTHEST = 0.14, 3
"""How far into the land the picture's bottom edge lies, and how far the camera sees."""
CAMERA_HEIGHT = 0.1
"""The camera's height over the highest ground."""
FOCAL_LENGTH = 1.15
"""Its focal length, in the picture's width."""
SKY_SHARE = 0.1
"""The share of the picture that lies above the camera's horizontal."""
STEPS_PER_COLUMN = 1.25
"""Samples along each march, for each column that is drawn. Fewer make far ridges ragged."""

HORIZON, ZENITH, CLOUD = np.array([(0.72, 0.88, 1.15), (0.1, 0.3, 0.95), (1.9, 1.75, 1.55)], "f")
HAZE = np.array([0.05, 0.075, 0.125], "f")
"""How much of each colour the air replaces over the land's side."""


def vista(land: Sunlit, width: int, height: int, seed: int) -> Array:
    """The picture in linear RGB, top row first. It is drawn twice as large, for smooth edges."""
    across, rise = _rays(2 * width, 2 * height)
    picture = _sky(across, rise, seed)
    seen, distance, x, y = _first_ground(land.surface, across, rise)
    ground = _read(land.colors, x, y)
    mirrored = _read(land.wet, x, y) * np.exp(7 * rise[seen[0]]) / 2  # more at a glancing angle
    ground += mirrored[:, None] * (HORIZON - ground)
    clear = np.exp(-HAZE * distance[:, None] ** 2.5)  # the power keeps the foreground clear
    picture[seen] = ground * clear + HORIZON * (1 - clear)
    return exposed(picture.reshape(height, 2, width, 2, 3).mean(axis=(1, 3)))


def view_score(surface: Array, wet: Array) -> float:
    """How good the view would be: better for water in it, and worse for ground in the way."""
    _, _, x, y = _first_ground(surface, *_rays(64, 36))
    return float(np.mean(_read(wet, x, y) - (y < 0)))


def _rays(columns: int, rows: int) -> tuple[Array, Array]:
    """How far each column's rays go to the right, and each row's go up, for a step forwards."""
    focal = columns * FOCAL_LENGTH
    across, down = (np.arange(count, dtype="f") for count in (columns, rows))
    return (across - columns / 2) / focal, (rows * SKY_SHARE - down) / focal


def _first_ground(
    surface: Array, across: Array, rise: Array
) -> tuple[tuple[Array, ...], Array, Array, Array]:
    """The pixels that show ground, and for each of them its distance, its x and its y."""
    eye, foot = float(surface.max()) + CAMERA_HEIGHT, -float(rise[-1])
    back = (eye - float(surface.min())) / foot - NEAREST
    steps = int(len(across) * STEPS_PER_COLUMN)
    distances = np.geomspace(CAMERA_HEIGHT / foot, FARTHEST, steps, dtype="f")
    depth = np.empty((len(rise), len(across)), np.float32)
    for column, slant in enumerate(across):
        angles = (_read(surface, 0.5 + slant * distances, distances - back) - eye) / distances
        skyline = np.maximum.accumulate(angles)
        after = np.searchsorted(skyline, rise).clip(1, steps - 1)
        gained = np.maximum(angles[after] - angles[after - 1], 1e-9)
        share = np.clip((rise - angles[after - 1]) / gained, 0, 1)
        found = distances[after - 1] + share * (distances[after] - distances[after - 1])
        depth[:, column] = np.where(rise <= skyline[-1], found, np.nan)
    seen = np.nonzero(np.isfinite(depth))
    return seen, depth[seen], 0.5 + across[seen[1]] * depth[seen], depth[seen] - back


def _sky(across: Array, rise: Array, seed: int) -> Array:
    """Blue over a pale horizon, with a layer of cloud."""
    up = np.maximum(rise + 1.5 * CAMERA_HEIGHT / FARTHEST, 0)[
        :, None
    ]  # the land ends below the camera
    blue = HORIZON + (1 - np.exp(-9 * up)) * (ZENITH - HORIZON)
    sky: Array = np.repeat(blue[:, None], len(across), axis=1)
    rows = up[:, 0] > 0
    far = 1 / (up[rows] + 0.05)
    places = np.stack(np.broadcast_arrays(across * far, far), axis=-1)
    clouds = Noise(seed=seed, frequency=1.1, layers=7, gain=0.58).sample(places)
    cover = smoothstep(0.52, 0.75, clouds) * smoothstep(0, 0.04, up[rows])
    sky[rows] += cover[..., None] * (CLOUD - sky[rows])
    return sky


def _read(field: Array, x: Array, y: Array) -> Array:
    """Sample a map bilinearly, mirrored beyond its edges."""
    cells = np.float32(len(field) - 1.001)  # so that every place has a sample after it
    (column, east), (row, north) = (np.divmod((1 - abs(1 - at % 2)) * cells, 1) for at in (x, y))
    column, row = column.astype(int), row.astype(int)
    east, north = (share.reshape(-1, *[1] * (field.ndim - 2)) for share in (east, north))
    near, far = (
        field[n, column] * (1 - east) + field[n, column + 1] * east for n in (row, row + 1)
    )
    blended: Array = near + (far - near) * north
    return blended
