"""A `Canvas` of nodes, on which the core's looks paint shaders."""

import copy
import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ...core.arrays import Field
from ...core.materials.canvas import (
    CORNERS,
    DRAWS,
    STRAY,
    TINT,
    Frequency,
    lattice_origin,
    nth_noise,
)
from ...core.noise.noise import layers_of
from ...core.noise.patterns import PATTERNS, fraction
from .brush import COLORS, map_range, scaled
from .builder import Graph, Socket
from .groups import shared
from .layers import Lattices, after, as_point, whole_frequency

_DRIFT_RADIUS = 8
"""A drift follows a circle this large, since a line would run out of float32's precision."""


@shared("strayed point", ".Value Noise Strayed Point")
def _strayed_point(graph: Graph) -> None:
    """The distance from a place in a cell to the point that has strayed from one of its corners."""
    corner, upper, place = (graph.input(name, "Vector") for name in ("Corner", "Upper", "Place"))
    cell = upper + (corner - 1)  # from above, since −0.0 would hash differently from 0
    seed = graph.input("Seed", "Float")
    white = graph.add("TexWhiteNoise", as_point(cell), seed, noise_dimensions="4D")
    # An output that nothing reads is never taken off Cycles' stack.
    draws = scaled(graph.mad(white["Color"], 0, DRAWS), white["Value"])
    point = graph.mad(graph.math("FRACTION", draws), STRAY, corner - STRAY / 2)
    graph.output("Distance", "Float", graph.math("DISTANCE", point, place))


class NodeCanvas:
    """Evaluates a look at `vector`, after it has drifted for `time` seconds.

    With a `period`, noises repeat as they do on a tiled grid.
    """

    def __init__(
        self,
        vector: Socket,
        seed: Field,
        period: Socket | None = None,
        fast: bool = False,
        time: Socket | None = None,
    ) -> None:
        self._lattices = Lattices(vector.graph, seed, fast)
        self._vector, self._period, self._fast = self._lattices.after_seed(vector), period, fast
        self._hash = Lattices(vector.graph, seed, fast=False)
        self._graph, self._seed, self._count = vector.graph, seed, 0
        self._latest: Field = 0
        self._most_layers: int | None = None
        self._start, self._time, self._rise = self._vector, time, 0.0

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Socket:
        layers = min(layers, self._most_layers or layers)
        noise = nth_noise(self._count, frequency, layers, gain, pattern)
        self._count += 1
        total: Field = 0
        for index, layer in enumerate(layers_of(noise)):
            along: Field = [axis.frequency for axis in layer.axes[:3]]
            origin, cells = [axis.origin for axis in layer.axes[:3]], None
            if self._period:
                along = self._graph.mad(self._latest, (0, 0, 0), along)
                along, cells = whole_frequency(along, self._period)
            # The table's layers hold so little on Cycles' stack that they need not wait.
            vector = self._vector if self._fast else after(self._latest, self._vector)
            total = self._latest = self._lattices.add_layer(
                total,
                index,
                self._graph.mad(vector, along, origin),
                layer.weight,
                PATTERNS[pattern],
                noise.fade,
                cells,
            )
        value: Socket = PATTERNS[pattern].finish(total)
        return value

    def cell(self, frequency: Frequency) -> tuple[Sequence[Field], Socket]:
        cell, place = self._lattice(frequency)
        return self._graph.axes(place - 0.5), self._hashed(cell)

    def distances(self, frequency: float) -> Sequence[Socket]:
        cell, place = self._lattice(frequency)
        given = cell + 1, place, self._seed
        found = [self._graph.use(_strayed_point(), corner, *given)[0] for corner in CORNERS]
        self._latest = found[-1]
        return found

    def _lattice(self, frequency: Frequency) -> tuple[Socket, Socket]:
        self._count += 1
        vector = self._vector if self._fast else after(self._latest, self._vector)
        position = self._graph.mad(vector, frequency, lattice_origin(self._count))
        cell = self._graph.math("FLOOR", position)
        return cell, position - cell

    def _hashed(self, cell: Socket) -> Socket:
        return self._hash.add_layer(0, 0, cell, 1, PATTERNS["white"], "none")

    def resolves(self, frequency: Field) -> float:
        return 1

    def random(self, column: Field, row: Field) -> Socket:
        return self._hashed(self._graph.vector(column, row, 0))

    def warp(self, x: Field, y: Field, z: Field) -> None:
        self._vector = self._vector + self._graph.vector(x, y, z)

    def drift(self, x: float, y: float, z: float) -> None:
        if not self._time:
            return
        pace = math.hypot(x, y, z)
        ahead = np.multiply((x, y, z), _DRIFT_RADIUS / pace)
        aside = np.multiply((-y, x, 0), _DRIFT_RADIUS / math.hypot(x, y))
        turns: Field = self._time * (pace / (math.tau * _DRIFT_RADIUS))
        angle = fraction(turns) * math.tau  # a graphics card's sine of a large angle is coarse
        moved = scaled(ahead, np.sin(angle)) + scaled(aside, 1 - np.cos(angle))
        self._vector = self._vector - moved

    def elsewhere(self, x: Field, y: Field, z: Field) -> "NodeCanvas":
        other = copy.copy(self)
        other._vector, other._count = self._lattices.after_seed(self._graph.vector(x, y, z)), 0
        return other

    def stripes(self, x: Field, y: Field, z: Field) -> Socket:
        linked = any(isinstance(rate, Socket) for rate in (x, y, z))
        rates = self._graph.vector(x, y, z) if linked else (x, y, z)
        return self._graph.math("DOT_PRODUCT", self._vector, rates)

    def ramp(self, value: Socket, stops: Mapping[float, float]) -> Field:
        # Map Range nodes, summed: a Color Ramp has only 256 steps, too few for a vein.
        total = None
        for (start, low), (end, high) in pairwise(stops.items()):
            ends = (0, high - low) if total else (low, high)
            line = map_range(value, start, end, *ends)
            total = total + line if total else line
        return total

    def above(self, rise: float, scale: Field, most_layers: int | None) -> "NodeCanvas":
        """A canvas with the same noises, `rise` higher in an object that is scaled by `scale`."""
        higher = copy.copy(self)
        higher._vector = self._graph.mad(scale, (0, 0, rise), self._start)
        higher._count, higher._rise, higher._most_layers = 0, self._rise + rise, most_layers
        return higher

    def inside(self) -> Field:
        return 1 - self._graph.math("LENGTH", self._in_bounds())

    def altitude(self) -> Socket:
        return self._graph.math("DOT_PRODUCT", self._in_bounds(), (0, 0, 1))

    def _in_bounds(self) -> Socket:
        generated = self._graph.add("TexCoord")["Generated"]
        return self._graph.mad(generated, 2, (-1, -1, self._rise - 1))

    def tint(self, color: Socket, change: Socket) -> Socket:
        factors = self._graph.add("CombineColor", *(self._graph.mad(change, t, 1) for t in TINT))
        kind = {"data_type": "RGBA", "blend_type": "MULTIPLY", "clamp_result": True}
        return self._graph.add("Mix", 1, color, factors[0], named={}, **kind)[0]

    def paint(self, base: Field, coats: Iterable[tuple[Field, Field]]) -> Field:
        for color, opacity in coats:
            base = COLORS.mix(base, color, opacity)
        return base
