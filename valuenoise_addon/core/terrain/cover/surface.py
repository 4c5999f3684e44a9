"""The land's colours as arrays, for exported maps and Solid view."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import cache

import numpy as np

from ...arrays import Array, Field, blocks, shifted
from ...noise.layers import lerp
from ...raster import blur, resample
from ...settings import declared
from ..metres import metres_per_unit
from ..stages import habitat_of
from ..terrain import Terrain
from ..window import Window, sides
from .crops import farmed
from .inputs import MASKS, Named, P, Style, SurfacePoint, SwatchValues, Tint
from .layers import colored, cover, layered, palette
from .masks import spacings
from .seasons import season_of
from .settings import Surface
from .swatches import PATCH_REPEATS, PATCHES, SIDE, WANDER, patches, repeats_in, seed_shift

SPLAT = {"ground": ("forest", "gravel", "sand", "river"), "rock": (), "scree": (), "snow": ()}
"""The splat map's four channels, each with the other layers that count towards it."""

_COARSEST_READ = 7
"""Pixels of a swatch to a sample, beyond which it would only show as a repeat."""

_FAR_EDGE = 0.045
"""The blur of an edge whose finer grain is left out."""


def repeats(terrain: Terrain) -> float:
    """How often the widest swatch repeats along the longer side."""
    return repeats_in(terrain.size * metres_per_unit(terrain.size), terrain.seamless)


def style_of(terrain: Terrain) -> Style:
    """The terrain's settings that decide its colours."""
    values = {name: getattr(terrain.surface, name) for name in declared(Surface)}
    values["sea_level"] = terrain.sea_level
    values["relief"] = terrain.height * metres_per_unit(terrain.size)
    values["rocky_shore"] = float(terrain.has_coast)
    values["painted_rivers"] = float(not (terrain.water.streams or terrain.surveyed_water))
    return Style.of(values | asdict(season_of(terrain)) | {"sandy": 1})


class ArrayBrush:
    """Colours have their channels first. Work that a plain 0 would undo is skipped."""

    def weigh(self, start: Field, *terms: tuple[Field, Field]) -> Field:
        for field, weight in terms:
            if not _is_zero(field) and not _is_zero(weight):
                start = field * _single(weight) + _single(start)
        return start

    def ramp(self, value: Field, low: float, high: float, gain: Field = 1) -> Field:
        line = value * (float(gain) / (high - low)) + low / (low - high)
        return line.clip(0, 1, out=line) if np.ndim(line) else min(max(float(line), 0), 1)

    def mix(self, under: Field, over: Field, opacity: Field) -> Field:
        under, over = _planes(under), _planes(over)
        if not np.any(opacity):
            return under
        mixed = (over - under) * np.asarray(opacity, np.float32)
        mixed += under
        return mixed

    def tint(self, color: Field, factors: Tint, opacity: Field) -> Field:
        return _planes(color) * self.mix((1, 1, 1), factors, opacity)

    def apart(self, rule: Callable[P, Named], *given: P.args, **named: P.kwargs) -> Named:
        return rule(*given, **named)


def _is_zero(field: Field) -> bool:
    return not isinstance(field, np.ndarray) and field == 0


def _single(field: Field) -> Field:
    """A float64 number would make every array after it twice as wide."""
    return field if isinstance(field, np.ndarray) else float(field)


def _planes(color: Field) -> Array:
    planes = np.asarray(color, np.float32)
    return planes if planes.ndim == 3 else planes[:, None, None]


def color_map(
    terrain: Terrain,
    mask: Mapping[str, Array],
    window: Window,
    splat: bool = False,
    bordered: Array | None = None,
) -> Array:
    """The linear colours in a window, from its masks; or with `splat` the shares of `SPLAT`.

    Windows match along their edges if each gives its heights `bordered` by one sample.
    """
    if bordered is None:
        bordered = bordered_heights(mask["height"] * np.float32(terrain.height), terrain.seamless)
    brush, style = ArrayBrush(), style_of(terrain)
    spacing = spacings(terrain.size, window)[1]
    smooth, broad, ragged = _patches(terrain, window)
    farms = None if splat else habitat_of(terrain).farms
    places = zip(window.places(terrain.seamless), terrain.extent, strict=True)
    xs, ys = (line * terrain.size - side / 2 for line, side in places)
    out = np.empty((*window.shape, 4 if splat else 3), np.float32)
    for band in blocks(len(out), 2**15 // out.shape[1] + 8):
        rows, slope = bordered[band.start : band.stop + 2], mask["slope"][band]
        southward = (shifted(rows, -1, 0) - shifted(rows, 1, 0)) * np.float32(0.5 / spacing)
        site = SurfacePoint(
            mask["height"][band],
            slope,
            north=southward * np.sqrt(np.maximum(1 - slope * slope, 0)),
            convex=mask["curvature"][band] - 0.5,
            **{name: mask[name][band] for name in MASKS if name in mask},
        )
        grain = SwatchValues(smooth[band], broad[band], ragged[band], _FAR_EDGE)
        if farms:
            arable, season = farmed(brush, slope, site.wet), terrain.surface.season
            grain = replace(grain, **farms.sown(brush, xs, ys[band, None], arable, season))
        opacities = cover(brush, site, grain, style)
        if splat:
            planes = layered(brush, opacities, _CHANNELS)
        else:
            planes = colored(brush, opacities, palette(brush, opacities, site, grain, style))
        for channel, plane in enumerate(planes):
            out[band, :, channel] = plane
    return out.clip(0, 1, out=out)


_CHANNELS = {
    layer: pure
    for (channel, others), pure in zip(SPLAT.items(), np.eye(4), strict=True)
    for layer in (channel, *others)
}


def bordered_heights(heights: Array, seamless: bool) -> Array:
    """A whole terrain's heights, with the border of one sample that slopes need."""
    if seamless:  # the last row and column repeat the first
        return np.pad(heights[:-1, :-1], (1, 2), "wrap")
    return np.pad(heights, 1, "reflect", reflect_type="odd")


def _patches(terrain: Terrain, window: Window) -> list[Array]:
    """The sum of those readings of the patches swatch that the window is fine enough to show."""
    count, shift = repeats(terrain), seed_shift(terrain.noise.seed)
    places = zip(window.places(terrain.seamless), sides(terrain.aspect), shift, strict=True)
    lines = [(line - side / 2) * count + start for line, side, start in places]
    pixels, times = SIDE * count / window.cells, PATCH_REPEATS[1]
    us, vs = (line - 0.5 / SIDE for line in lines)
    sums = [
        resample(plane * np.float32(patch.weights[0]), us, vs, wrap=True, cubic=False)
        for plane, patch in zip(
            _blurred_patches(int(min(pixels, _COARSEST_READ) / 2)), PATCHES, strict=True
        )
    ]
    if (pixels := pixels * times) > _COARSEST_READ:
        return sums
    xs, ys = ((line * times % 1 * SIDE).astype(np.float32) for line in lines)
    for band in blocks(len(ys), 2**15 // len(xs)):
        push = sums[0][band] * np.float32(WANDER / PATCHES[0].weights[0] * times * SIDE)
        finer = _read(pixels, xs + push, ys[band, None] - push)
        for total, values, patch in zip(sums, finer, PATCHES, strict=True):
            total[band] += values * np.float32(patch.weights[1])
    return sums


def _read(pixels: float, x: Array, y: Array) -> list[Array]:
    """The patches at any places, on samples so many `pixels` apart. Only finer ones are blended."""
    planes = _blurred_patches(int(pixels / 2))

    def under(x: Array, y: Array) -> list[Array]:
        column, row = (np.floor(at).astype(np.int32) & (SIDE - 1) for at in (x, y))
        index = (row * SIDE + column).astype(np.intp)
        return [plane.take(index) for plane in planes]

    if pixels >= 1:
        return under(x, y)
    (left, across), (below, up) = np.divmod(x - 0.5, 1), np.divmod(y - 0.5, 1)
    corners = (under(left + dx, below + dy) for dy in (0, 1) for dx in (0, 1))
    return [
        lerp(lerp(a, b, across), lerp(c, d, across), up)
        for a, b, c, d in zip(*corners, strict=True)
    ]


@cache
def _blurred_patches(reach: int) -> list[Array]:
    """Each channel about 0, without the detail that samples so far apart would alias."""
    return [blur(plane - 0.5, True, reach) for plane in np.moveaxis(patches(), -1, 0)]
