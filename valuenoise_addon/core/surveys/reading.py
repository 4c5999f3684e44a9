"""Reads a part of a mosaic at its true size, and says what was understood."""

import math
from collections.abc import Iterator

import numpy as np

from ..errors import ValueNoiseError, refusal
from .coordinates.projections import is_earth
from .coordinates.system import REPROJECT, TrueCell, unit_label
from .crops import Crop
from .gathering import gathered
from .mosaic import Mosaic
from .provenance import ElevationGrid, Provenance, naming
from .readers.raster import check_shape

_NOTABLE_CHANGE = 0.05
"""A cell's size may change by this share from the middle to a corner before the user is told."""
_NOTABLE_SKEW = 2
"""In degrees."""


def read_crop(mosaic: Mosaic, crop: Crop, max_samples: int | None) -> ElevationGrid:
    """The part that the user asks for."""
    rows, columns = range(mosaic.samples[1]), range(mosaic.samples[0])
    # The cell that converts metres is measured in the middle of the whole, and then of the crop.
    for _ in range(1 + 2 * crop.in_metres):
        with naming(mosaic.files):
            cell = _middle_cell(mosaic, rows, columns) if crop.in_metres else None
        rows, columns = crop.spans(mosaic.samples, cell.sides if cell else None)
    step = math.ceil(max(len(rows), len(columns)) / max_samples) if max_samples else 1
    if min(len(rows), len(columns)) < 2 * step:
        raise refusal("max_samples", max_samples, "the shorter side would have under 2 samples")
    rows, columns = (span[: len(span) // step * step] for span in (rows, columns))
    return read_window(mosaic, rows, columns, step)


def read_window(mosaic: Mosaic, rows: range, columns: range, step: int) -> ElevationGrid:
    """Some rows and columns, whose counts are multiples of the `step`."""
    rasters = [tile.raster for tile in mosaic.tiles]
    with naming(mosaic.files):
        check_shape(len(columns) // step, len(rows) // step)
        cell = _middle_cell(mosaic, rows, columns)
    heights, spikes = gathered(mosaic, rows, columns, step)
    with naming(mosaic.files):
        if np.isnan(heights).all():
            is_part = (len(columns), len(rows)) != mosaic.samples
            raise ValueNoiseError(f"it has no data {'in that region' if is_part else 'at all'}")
    remarks = [
        *[f"It was joined from {len(rasters)} files."] * (len(rasters) > 1),
        *dict.fromkeys(remark for raster in rasters for remark in raster.remarks),
        *[f"Each sample is the mean of {step} by {step} of the survey's."] * (step > 1),
        *(_distortions(mosaic, rows, columns, cell) if cell else ()),
    ]
    if spikes:
        remarks.append(
            f"It holds {' and '.join(spikes)}, far from all its other numbers. "
            "If that marks gaps, give it as No Data (no_data)."
        )
    first, units = rasters[0], [raster.unit for raster in rasters if raster.unit]
    provenance = Provenance(
        mosaic.options,
        step,
        " and ".join(dict.fromkeys(unit_label(abs(unit)) for unit in units)),
        above_sea=bool(units) and not first.is_export and is_earth(first.system.radius),
        latitude=cell.latitude if cell else None,
        remarks=tuple(remarks),
    )
    spacing = (cell.sides[0] * step, cell.sides[1] * step) if cell else None
    corner, files = (columns.start, rows.start), tuple(path.absolute() for path in mosaic.files)
    return ElevationGrid(heights, spacing, bool(units), None, corner, provenance, files)


def _middle_cell(mosaic: Mosaic, rows: range, columns: range) -> TrueCell | None:
    return mosaic.cell_at((columns.start + columns.stop) / 2, (rows.start + rows.stop) / 2)


def _distortions(mosaic: Mosaic, rows: range, columns: range, middle: TrueCell) -> Iterator[str]:
    """Remarks on what one rectangular cell can't tell."""
    if mosaic.position and mosaic.position.is_turned:
        yield "Its grid is turned, so north is not straight up."
    if abs(middle.skew) > _NOTABLE_SKEW:
        yield f"Its projection shears the land by {abs(middle.skew):.0f}°; {REPROJECT}."
    try:
        corners = [
            mosaic.cell_at(columns[x] + 0.5, rows[y] + 0.5) for x in (0, -1) for y in (0, -1)
        ]
    except ValueNoiseError:
        yield "Its size is true only in its middle."
        return
    change = np.abs(np.divide([cell.sides for cell in corners if cell], middle.sides) - 1).max()
    if change > _NOTABLE_CHANGE:
        yield f"Its size is true in its middle, and up to {change:.0%} off at its edges."
