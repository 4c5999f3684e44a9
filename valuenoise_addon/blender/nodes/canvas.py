"""A `Canvas` of nodes, on which the core's looks paint shaders."""

import copy
from collections.abc import Iterable, Mapping
from itertools import pairwise

from ...core.arrays import Field
from ...core.materials.canvas import Frequency, nth_noise
from ...core.noise.noise import layers_of
from ...core.noise.patterns import PATTERNS
from .brush import COLORS, map_range
from .builder import Socket
from .layers import Lattices, after, whole_frequency


class NodeCanvas:
    """Evaluates a look at `vector`. With a `period`, noises repeat as they do on a tiled grid."""

    def __init__(
        self, vector: Socket, seed: Field, period: Socket | None = None, fast: bool = False
    ) -> None:
        self._lattices = Lattices(vector.graph, seed, fast)
        self._vector, self._period, self._fast = self._lattices.after_seed(vector), period, fast
        self._graph, self._count = vector.graph, 0
        self._latest: Field = 0
        self._rise = 0.0

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Socket:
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

    def stripes(self, x: float, y: float, z: float) -> Socket:
        return self._graph.math("DOT_PRODUCT", self._vector, (x, y, z))

    def ramp(self, value: Socket, stops: Mapping[float, float]) -> Field:
        # Map Range nodes, summed: a Color Ramp has only 256 steps, too few for a vein.
        total = None
        for (start, low), (end, high) in pairwise(stops.items()):
            ends = (0, high - low) if total else (low, high)
            line = map_range(value, start, end, *ends)
            total = total + line if total else line
        return total

    def above(self, rise: float, scale: Field) -> "NodeCanvas":
        """A canvas with the same noises, `rise` higher in an object that is scaled by `scale`."""
        higher = copy.copy(self)
        higher._vector = self._graph.mad(scale, (0, 0, rise), self._vector)
        higher._count, higher._rise = 0, self._rise + rise
        return higher

    def inside(self) -> Field:
        generated = self._graph.add("TexCoord")["Generated"]
        centred = self._graph.mad(generated, 2, (-1, -1, self._rise - 1))
        return 1 - self._graph.math("LENGTH", centred)

    def paint(self, base: Field, coats: Iterable[tuple[Field, Field]]) -> Field:
        for color, opacity in coats:
            base = COLORS.mix(base, color, opacity)
        return base
