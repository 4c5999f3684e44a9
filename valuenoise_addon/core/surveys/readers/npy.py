"""NumPy's files of one array."""

import math
from dataclasses import replace
from pathlib import Path
from tokenize import TokenError
from typing import IO

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from .raster import Blocks, GridSize, Raster, check_shape
from .raw import packed_rows


def open_npy(path: Path) -> Raster:
    """An array is taken as it is, so its first row is the southern one."""
    with path.open("rb") as stream:
        (width, height), by_columns, stored = _header(stream, path.stat().st_size)
        start = stream.tell()
    if not by_columns:
        return replace(packed_rows(path, start, stored, (width, height)), south_first=True)
    turned = packed_rows(path, start, stored, (height, width))

    def blocks(rows: range, columns: range) -> Blocks:
        return ((row, column, values.T) for column, row, values in turned.blocks(columns, rows))

    return replace(turned, columns=width, rows=height, blocks=blocks, south_first=True)


def read_array(stream: IO[bytes], size: int) -> Array:
    """A whole grid, from a stream of this `size`."""
    (columns, rows), by_columns, stored = _header(stream, size)
    check_shape(columns, rows)
    values = np.frombuffer(stream.read(columns * rows * stored.itemsize), stored)
    return values.reshape((rows, columns), order="F" if by_columns else "C")


def _header(stream: IO[bytes], size: int) -> tuple[GridSize, bool, np.dtype[np.generic]]:
    """The shape, whether columns come first, and the type, checked against the file's `size`."""
    npy = vars(np.lib.format)
    try:
        version = min(npy["read_magic"](stream)[0], 2)
        shape, by_columns, dtype = npy[f"read_array_header_{version}_0"](stream)
    except (ValueError, KeyError, SyntaxError, TokenError):
        raise ValueNoiseError("it is not a NumPy array file, or its header is damaged") from None
    sides = shape if len(shape) == 2 else [side for side in shape if side != 1]
    if len(sides) != 2 or dtype.kind not in "fiu":
        raise ValueNoiseError(f"it holds {dtype} shaped {shape}, and not a grid of real numbers")
    check_shape(sides[1], sides[0], math.inf)
    if size - stream.tell() < math.prod(sides) * dtype.itemsize:
        check_shape(sides[1], sides[0])
        raise ValueNoiseError("it is cut short; copy it again")
    return (sides[1], sides[0]), by_columns, dtype
