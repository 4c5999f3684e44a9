"""The lines with which the export dialog describes an export before it is written."""

import math

from ..terrain import Terrain
from .layout import sizes
from .plan import ExportPlan
from .settings import Export

SIZES_SHOWN = 8


def fitting_sizes(terrain: Terrain, export: Export) -> list[str]:
    """Those of the engine's recommended sizes that are nearest to the one asked for."""
    known, wanted = sizes(terrain, export), export.resolution or terrain.resolution
    if export.engine == "none" or not known:
        return []
    nearest = sorted(known, key=lambda size: abs(math.log(size / wanted)))[:SIZES_SHOWN]
    more = " and more" * (len(known) > SIZES_SHOWN)
    return [f"Sizes that fit: {', '.join(map(str, sorted(nearest)))}{more}"]


def overview(plan: ExportPlan) -> list[str]:
    """The files' samples, the metres to a sample, and the metres in all."""
    measures = plan.contents.measures(plan.terrain, 0, 1)
    tiles = f"{len(plan.tiles)} tiles of " * (len(plan.tiles) > 1)
    spacing = " × ".join(dict.fromkeys(f"{length:.3g}" for length in measures.spacing))
    return [
        tiles + "{} × {} samples".format(*measures.samples),
        f"{spacing} m to a sample",
        "{:.6g} × {:.6g} m in all".format(*measures.extent),
    ]
