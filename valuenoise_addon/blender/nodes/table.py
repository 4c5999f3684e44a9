"""The fast lattice in nodes: its table is a packed image, with a cell's corners in each texel."""

import bpy
import numpy as np
from bpy.types import Image

from ...core.arrays import Field
from ...core.files.png import png_bytes
from ...core.noise import fast
from .. import packed
from ..guards import is_editable, present
from .builder import Graph, Node, Socket

_MARK = "valuenoise_table"


def _image() -> Image:
    for found in bpy.data.images:
        if found.get(_MARK) and is_editable(found) and not found.is_dirty:
            return found
    made = present(bpy.data.images.new(".Value Noise Table", 1, 1, alpha=True))
    packed.pack(made, png_bytes(fast.corner_table()[::-1]), color=False)
    made.alpha_mode, made[_MARK] = "CHANNEL_PACKED", True
    return made


def start_and_stride(graph: Graph, seed: Field) -> tuple[Socket, Socket]:
    """Where a seed's first layer starts in the table, and the step to each next layer.

    This is `FastLattice.of`. Cycles works it out before it renders, unless the seed is linked.
    """
    seeds = graph.vector(seed, seed, seed)
    low_bytes = _wrapped(np.floor(seeds * (1, 2**-8, 2**-16)))
    start = graph.vector(*(graph.math("DOT_PRODUCT", low_bytes, row) for row in fast.SEED_STRIDES))
    high_bits = np.floor(seeds * (2**-16, 2**-24, 0))
    stride = graph.mad(high_bits, (*fast.HIGH_SEED_STRIDE, 0), (*fast.LAYER_STRIDE, 0))
    return _wrapped(start + (0.5, 0.5, 0)), _wrapped(stride)  # noqa: RUF005 - a texel's centre


def _wrapped(numbers: Socket) -> Socket:
    return numbers.graph.math("WRAP", numbers, fast.SIDE, 0)


def shift(cells: Field) -> Field:
    """How far so many cells move through the image. A constant gives a constant."""
    rows = np.array(fast.SHEARS)[:, :3] / fast.SIDE
    if not isinstance(cells, Socket):
        return (*np.sum(rows * cells, axis=1).tolist(), 0)
    return cells.graph.vector(*(cells.graph.math("DOT_PRODUCT", cells, row) for row in rows))


def texel(place: Socket) -> Node:
    """The image at a place: red, green, blue and alpha are the corners of a cell, x before y."""
    graph, exact = place.graph, {"interpolation": "Closest", "extension": "REPEAT"}
    if graph.is_shader:
        return graph.add("TexImage", place, named={}, image=_image(), **exact)
    return graph.add("GeometryNodeImageTexture", _image(), place, named={}, **exact)
