"""`Noise`: the description that every image, mesh and node is made from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import portable
from ..arrays import FARTHEST, Array, blocks, real_array, smoothstep
from ..errors import refusal
from ..settings import Settings, setting
from ..settings.kinds import Choice, Flag, Number, PerAxis
from . import grid, packed
from .fades import FADE, FADES
from .fast import FastLattice
from .lattice import SEED, Hash, Lattice, Lookup, OptionalTable, Table
from .layers import SHIFT, Axis, LayerList, NoiseLayer, whole_cells
from .patterns import PATTERNS, fraction
from .points import add_layer

_FINISH_VALUES = 2**15
"""Values that a pattern finishes at a time."""

FAST_HELP = "Read a small table in place of the hash, which is faster and gives another pattern"

_ONE = np.float32(1).view(np.uint32)


def _layered(noise: Any) -> bool:
    return PATTERNS[noise.pattern].layered


def _counted(noise: Any) -> bool:
    return isinstance(noise.layers, int)


def _progression(noise: Any) -> bool:
    return _layered(noise) and _counted(noise)


def _pattern_number(name: str, default: float, soft: float, help: str) -> Any:
    kind = Number(0, 1e4, soft=(0, soft))
    return setting(
        default, kind, help, applies=lambda noise: name in PATTERNS[noise.pattern].numbers
    )


@dataclass(frozen=True)
class Noise(Settings):
    """Value noise in one to four dimensions."""

    pattern: str = setting("fractal", Choice(tuple(PATTERNS)), "Choose how the layers combine")
    seed: int = setting(0, SEED, "Pick another noise with the same character")
    frequency: float = setting(
        4,
        Number(1e-6, 1e6, soft=(0.1, 64)),
        "Set the first layer's number of cells per unit",
        applies=_counted,
    )
    layers: int | Sequence[tuple[float, float]] = setting(
        6, LayerList(), "Add finer layers for more detail", applies=_layered
    )
    lacunarity: float = setting(
        2,
        Number(0.25, 8, soft=(1, 4)),
        "Multiply the frequency by this from each layer to the next",
        applies=_progression,
    )
    gain: float = setting(
        0.5,
        Number(0, 4, soft=(0, 1)),
        "Multiply the amplitude by this from each layer to the next",
        applies=_progression,
    )
    fade: str = setting(
        "quintic",
        FADE,
        "Choose the curve between lattice values",
        applies=lambda noise: PATTERNS[noise.pattern].interpolated,
    )
    stripes: float = _pattern_number("stripes", 4, 32, "Set the marble's stripes per unit of x")
    swirl: float = _pattern_number("swirl", 2, 16, "Bend the marble's stripes")
    rings: float = _pattern_number("rings", 10, 64, "Set the number of rings in the wood")
    offset: Any = setting(
        0, PerAxis(Number(-1e9, 1e9, soft=(-100, 100)), 0), "Slide the noise along each axis"
    )
    stretch: Any = setting(
        1, PerAxis(Number(1e-6, 1e6, soft=(0.01, 10)), 1), "Multiply the frequency on each axis"
    )
    period: Any = setting(
        0,
        PerAxis(Number(0, 1e9, soft=(0, 16)), 0),
        "Repeat after this distance on each axis, or never at 0",
    )
    lattice: Table | None = setting(None, OptionalTable(), "Use a table in place of the hash")
    fast: bool = setting(False, Flag(), FAST_HELP)

    def sample(self, points: ArrayLike, *, signed: bool = False, footprint: float = 0) -> Array:
        """The noise at points shaped (..., 1 to 4), as float32 shaped (...).

        Values are in [0, 1], or in [-1, 1] if `signed`. Layers that are too fine for samples
        `footprint` apart fade to their average.
        """
        points = np.atleast_1d(real_array("points", points))
        if points.shape == (0,):
            return np.empty(0, np.float32)
        if not 1 <= points.shape[-1] <= 4:
            raise refusal(
                "the shape of points",
                points.shape,
                "its last axis must hold 1 to 4 coordinates; for a line, pass xs[:, None]",
            )
        signed = Flag().check("signed", signed)
        layers, filtered_mean = _resolved(self, footprint)
        flat = points.reshape(-1, points.shape[-1])
        values = np.zeros(len(flat), np.float32)
        pattern = PATTERNS[self.pattern]
        if pattern.interpolated and packed.suits(layers[0], flat.shape[1]):
            packed.add_layers(values, layers, flat, pattern.folded)
        else:
            for layer in layers:
                add_layer(values, layer, flat, pattern.folded)
        for block in blocks(len(flat), _FINISH_VALUES):
            _finish(self, values[block], filtered_mean, _numbers(self, flat[block, 0]), signed)
        return values.reshape(points.shape[:-1])

    def grid(
        self, xs: ArrayLike, ys: ArrayLike, *, signed: bool = False, footprint: float = 0
    ) -> Array:
        """What `sample` gives at every (x, y), shaped (len(ys), len(xs)), many times faster."""
        xs, ys = _line("xs", xs), _line("ys", ys)
        signed = Flag().check("signed", signed)
        layers, filtered_mean = _resolved(self, footprint)
        out = np.empty((len(ys), len(xs)), np.float32)
        if len(xs) < grid.NARROWEST or not out.size:
            for band in blocks(len(ys), _FINISH_VALUES // max(len(xs), 1)):
                points = np.stack(np.meshgrid(xs, ys[band]), axis=-1)
                out[band] = self.sample(points, signed=signed, footprint=footprint)
            return out
        for band, columns in grid.fill(out, layers, xs, ys, PATTERNS[self.pattern].folded):
            values, numbers = out[band, columns], _numbers(self, xs[columns])
            for rows in blocks(len(values), _FINISH_VALUES // values.shape[1]):
                _finish(self, values[rows], filtered_mean, numbers, signed)
        return out


def spectrum(noise: Noise) -> list[tuple[float, float]]:
    """The frequency and amplitude of each layer that the settings describe."""
    if isinstance(noise.layers, int):
        return [
            (noise.frequency * math.pow(noise.lacunarity, n), math.pow(noise.gain, n))
            for n in range(noise.layers)
        ]
    return [(1 / wavelength, amplitude) for wavelength, amplitude in noise.layers]


def listed_layers(noise: Noise) -> list[tuple[float, float]]:
    """The (wavelength, amplitude) pairs that give the same noise."""
    return [(1 / frequency, amplitude) for frequency, amplitude in spectrum(noise)]


def layers_of(noise: Noise) -> list[NoiseLayer]:
    """The layers that the pattern uses, with weights that sum to one."""
    pattern = PATTERNS[noise.pattern]
    bands = spectrum(noise) if pattern.layered else [(spectrum(noise)[0][0], 1.0)]
    total = sum(amplitude for _, amplitude in bands)
    fade = FADES[noise.fade].curve if pattern.interpolated else np.zeros_like
    layers = []
    for index, (frequency, amplitude) in enumerate(bands):
        axes = []
        placement = zip(noise.stretch, noise.period, noise.offset, SHIFT, strict=True)
        for stretch, period, offset, shift in placement:
            cells = float(whole_cells(frequency * stretch, period)) if period else 0
            along = cells / period if period else frequency * stretch
            axes.append(
                Axis(along, offset * along + (0 if noise.lattice else index * shift), cells)
            )
        layers.append(NoiseLayer(_lattice(noise, index), tuple(axes), fade, amplitude / total))
    return layers


def _lattice(noise: Noise, layer: int) -> Lattice:
    if noise.lattice:
        return Lookup(noise.lattice)
    return FastLattice.of(noise.seed, layer) if noise.fast else Hash(noise.seed)


def tiling(noise: Noise, width: float = 1, height: float = 1) -> Noise:
    """The noise, made to repeat across a rectangle."""
    return noise.replace(period=(width, height, *noise.period[2:]))


def _resolved(noise: Noise, footprint: float) -> tuple[list[NoiseLayer], float]:
    """The layers that samples this far apart can show, and the average of all that they can't."""
    footprint = Number(0, FARTHEST).check("footprint", footprint)
    first, *finer = layers_of(noise)
    shown, filtered_mean = [first], 0.0
    for layer in finer:
        cells_per_sample = footprint * max(axis.frequency for axis in layer.axes[:2])
        lost = layer.weight * float(smoothstep(0.5, 1, cells_per_sample))
        if lost:
            filtered_mean += lost * _average(layer, PATTERNS[noise.pattern].folded)
        if lost < layer.weight:
            shown.append(replace(layer, weight=layer.weight - lost))
    return shown, filtered_mean


def _average(layer: NoiseLayer, folded: bool) -> float:
    """A layer's mean. Folded, that depends on the fade and the slice, so it is measured."""
    if not folded:
        return layer.lattice.mean
    in_cells = (*(Axis(1, 0, axis.cells) for axis in layer.axes[:2]), *layer.axes[2:])
    spots = np.arange(48) * 1.618034
    values = np.empty((len(spots),) * 2, np.float32)
    list(grid.fill(values, [replace(layer, axes=in_cells, weight=1)], spots, spots, folded))
    return portable.mean(values)


def _numbers(noise: Noise, xs: Array) -> dict[str, Any]:
    """The arguments of the pattern's `finish` at these x."""
    numbers = {name: getattr(noise, name) for name in PATTERNS[noise.pattern].numbers}
    if stripes := numbers.get("stripes"):
        if period := noise.period[0]:
            stripes = whole_cells(stripes, period) / period
        # Whole stripes are dropped in float64, so that marble stays smooth far from the origin.
        passed = stripes * (xs.astype(np.float64) + noise.offset[0])
        numbers["stripes"] = fraction(passed).astype(np.float32)
    return numbers


def _finish(
    noise: Noise, mean: Array, filtered_mean: float, numbers: dict[str, Any], signed: bool
) -> None:
    """Turn a sum of layers into the pattern, in place."""
    if filtered_mean:
        mean += np.float32(filtered_mean)
    # Only rounding leaves the range, so look before clipping. As bits, negatives are the largest.
    if mean.view(np.uint32).max() > _ONE:
        np.clip(mean, 0, 1, out=mean)
    values = PATTERNS[noise.pattern].finish(mean, **numbers)
    if signed or values is not mean:
        mean[...] = values * 2 - 1 if signed else values


def _line(name: str, values: ArrayLike) -> Array:
    line = real_array(name, values)
    if line.ndim != 1:
        raise refusal(f"the shape of {name}", line.shape, "it must be a flat list of coordinates")
    return line
