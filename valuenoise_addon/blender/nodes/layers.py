"""Layers of value noise, in stock nodes.

Up to Blender 5.0, Cycles sweeps over the nodes in the order in which they were made, compiles each
whose inputs are ready, and holds its result on a stack of 255 floats. It renders black when that
overflows. So `after` makes work wait for earlier work. And no link here changes a value's type:
Cycles would convert it in a later sweep, and start on every other noise in the meantime.
"""

import itertools
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...core.arrays import Field
from ...core.noise import FADES
from ...core.noise.fast import SIDE
from ...core.noise.layers import whole_cells
from ...core.noise.patterns import Pattern, fold
from . import table
from .builder import Graph, Socket
from .groups import SHADER, SharedGroup

_BUILT_IN_FADES = {"smoothstep": "SMOOTHSTEP", "quintic": "SMOOTHERSTEP"}
"""The fades that one Map Range node gives."""

_READERS = {"point": "TexWhiteNoise", "color": "SeparateXYZ"}


def after(earlier: Field, value: Field) -> Field:
    """`value`, but not before `earlier` is done."""
    return earlier.graph.mad(earlier, 0, value) if isinstance(earlier, Socket) else value


def is_positive(value: Field) -> Field:
    """1 where a value is above 0, and 0 where it is 0."""
    return np.minimum(np.ceil(value), 1)


def whole_frequency(frequency: Socket, period: Socket) -> tuple[Socket, Socket]:
    """The frequency that fits the period, and the cells in one period: 0 where there is none."""
    repeats = is_positive(period)
    cells = whole_cells(frequency, period) * repeats
    return frequency.graph.mad(frequency, 1 - repeats, cells / period), cells  # x / 0 is 0 here


class Lattices:
    """A seed's lattice for each layer: the hash, or the table if `fast`."""

    def __init__(self, graph: Graph, seed: Field, fast: bool) -> None:
        self._graph, self._seed = graph, seed
        self._places = table.start_and_stride(graph, seed) if fast else None

    def after_seed(self, vector: Socket) -> Socket:
        """`vector`, but not before a linked seed has found its place in the table."""
        if not self._places:
            return vector
        late: Socket = after(self._graph.math("DOT_PRODUCT", *self._places), vector)
        return late

    def add_layer(
        self,
        total: Field,
        index: Field,
        position: Socket,
        weight: Field,
        pattern: Pattern,
        fade: str,
        cells: Socket | None = None,
    ) -> Socket:
        """`total` plus one weighted layer, at a position in cells that wraps after `cells`."""
        graph, curve = self._graph, fade if pattern.interpolated else "none"
        fast, key = bool(self._places), self._seed
        if self._places:
            key = graph.mad(self._places[1], index, self._places[0])
        name = f"{'fast ' * fast}layer {curve}{' periodic' * bool(cells)}"
        build = partial(_build_fast if fast else _build, fade=curve, periodic=bool(cells))
        group = SharedGroup(name, f".Value Noise {name.title()}", graph.tree.bl_idname, build)()
        value = graph.use(group, position, key, *([cells] if cells else []))[0]
        return graph.mad(fold(value) if pattern.folded else value, weight, total)


def _wrapped(cell: Field, cells: Socket) -> Field:
    # The half keeps a division that rounds badly on the right side of a whole number.
    return cell - np.floor((cell + 0.5) / cells) * cells


def _weights(within: Socket, fade: str) -> tuple[Socket, ...]:
    """The share of the upper corners, along x, y and z."""
    graph = within.graph
    if curve := _BUILT_IN_FADES.get(fade):
        kind = {"data_type": "FLOAT_VECTOR", "interpolation_type": curve, "clamp": False}
        faded = graph.add("MapRange", within, named={}, **kind)[0]
    else:
        faded = FADES[fade].curve(within)
    return graph.axes(_converted(faded, "color"))


def _mix(weight: Socket, low: Socket, high: Socket, kind: str = "FLOAT") -> Socket:
    return weight.graph.add("Mix", weight, low, high, data_type=kind, clamp_factor=False)[0]


def _blend(values: Sequence[Socket], weights: Sequence[Socket]) -> Socket:
    """Blend neighbours in the list by the first weight, what that leaves by the next, and so on."""
    for weight in weights:
        values = [_mix(weight, *pair) for pair in zip(values[::2], values[1::2], strict=True)]
    return values[0]


def _build(graph: Graph, fade: str, periodic: bool) -> None:
    position, seed = graph.input("Position", "Vector"), graph.input("Seed", "Float")
    cell: Field = np.floor(position)
    upper = cell + 1
    lower = upper - 1  # not `cell` itself, which may be −0.0 and hash differently
    if periodic:
        cells = graph.input("Cells", "Vector")
        lower, upper = _wrapped(lower, cells), _wrapped(upper, cells)
    if fade == "none":
        graph.output("Value", "Float", _hashed(lower, seed))
        return
    step = upper - lower if periodic else 1
    corners = (graph.mad(step, corner, lower) for corner in itertools.product((0, 1), repeat=3))
    values = [_hashed(corner, seed) for corner in corners]
    graph.output("Value", "Float", _blend(values, _weights(position - cell, fade)[::-1]))


def _hashed(cell: Socket, seed: Socket) -> Socket:
    graph = cell.graph
    white = graph.add("TexWhiteNoise", as_point(cell), seed, noise_dimensions="4D")
    if not graph.is_shader:
        return white["Value"]
    # An output that nothing reads is never taken off Cycles' stack.
    return graph.mad(graph.add("RGBToBW", white["Color"])[0], 0, white["Value"])


def _build_fast(graph: Graph, fade: str, periodic: bool) -> None:
    position, start = graph.input("Position", "Vector"), graph.input("Start", "Vector")
    cells = graph.input("Cells", "Vector") if periodic else None
    cell: Field = np.floor(position)
    if fade == "none":
        place = _place_of_alpha(_wrapped(cell, cells) if cells else cell, start)
        graph.output("Value", "Float", table.texel(as_point(place))["Alpha"])
        return
    weights = _weights(position - cell, fade)
    value = _from_two_texels(table.shift(cell + start), weights)
    if cells:
        # Where there is no period, Cycles and Geometry Nodes skip the slower way altogether.
        repeats = graph.math("LENGTH", cells) > 0
        ways = value, _from_eight_texels(cell, cells, start, weights)
        if graph.is_shader:
            value = _mix(repeats, *ways)
        else:
            value = graph.add("GeometryNodeSwitch", repeats, *ways, input_type="FLOAT")[0]
    graph.output("Value", "Float", value)


def _from_two_texels(place: Socket, weights: Sequence[Socket]) -> Socket:
    graph, (x, y, z) = place.graph, weights
    below = table.texel(as_point(place))
    above = table.texel(as_point(place + table.shift((0, 0, 1))))
    kind = "SeparateColor" if graph.is_shader else "FunctionNodeSeparateColor"
    three = graph.add(kind, _mix(z, below["Color"], above["Color"], "RGBA"))
    fourth = _mix(z, below["Alpha"], above["Alpha"])
    return _blend([three[0], three[1], three[2], fourth], (x, y))


def _from_eight_texels(
    cell: Field, cells: Socket, start: Socket, weights: Sequence[Socket]
) -> Socket:
    """At the end of a period, a cell's corners are no neighbours in the table."""
    lower = _wrapped(cell, cells)
    step, places = _wrapped(cell + 1, cells) - lower, [_place_of_alpha(lower, start)]
    for move in (step * (1 / SIDE, 0, 0), step * (0, 1 / SIDE, 0), table.shift(step * (0, 0, 1))):
        places += [place + move for place in places]
    return _blend([table.texel(as_point(place))["Alpha"] for place in places], weights)


def _place_of_alpha(cell: Field, start: Field) -> Socket:
    """The texel whose alpha is a cell's own value. No node is needed to separate that channel."""
    place: Socket = table.shift(cell + (start - (1, 1, 0)))
    return place


def _converted(vector: Socket, kind: str) -> Socket:
    """A vector, converted early to the `kind` of socket that Cycles has for its reader."""
    if not vector.graph.is_shader:
        return vector

    def build(graph: Graph) -> None:
        given = graph.input("Vector", "Vector")
        graph.add(_READERS[kind], given)  # unused, but it makes Cycles convert the vector here
        graph.output("Vector", "Vector", given)

    group = SharedGroup(kind, f".Value Noise {kind.title()}", SHADER, build)()
    return vector.graph.use(group, vector)[0]


def as_point(vector: Socket) -> Socket:
    """A vector, ready for a texture node to read."""
    return _converted(vector, "point")
