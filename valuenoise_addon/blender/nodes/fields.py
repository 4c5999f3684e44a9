"""The shader group that colours farmland. Only a farmed terrain's material has it."""

import math

import numpy as np

from ...core.arrays import Field
from ...core.settings import title
from ...core.terrain.cover.crops import CROPS, crop_colors, farmed, sown
from ...core.terrain.cover.parcels import FURTHEST, parcels
from ...core.terrain.cover.swatches import WIDEST
from .brush import COLORS
from .builder import Graph
from .groups import shared
from .swatches import read, stacked, tube

KEY = "fields"


def field_inputs(season: str) -> dict[str, Field]:
    """The colours that the group's inputs hold in a season."""
    return {title(f"{name}_color"): color for name, color in crop_colors(season).items()}


@shared(KEY, "Value Noise Fields")
def fields_group(graph: Graph) -> None:
    """Its outputs go to the inputs of the same names on the land's group."""
    usual = field_inputs("summer")
    colors = {crop: graph.input(n, "Color", usual[n]) for crop, n in zip(CROPS, usual, strict=True)}
    size, repeats = graph.input("Size", "Float", 10.0), graph.input("Repeats", "Float", 1.0)
    own = graph.add("TexCoord")
    place = graph.mad(own["Object"], repeats / size, graph.input("Shift", "Vector"))
    channels = read(parcels, tube(stacked(place, (1, 0, 0), (0, 1, 0)), 1)) + 0.5
    crop, inside, bearing = graph.axes(channels)
    (x, y, _), up = graph.axes(place * WIDEST), graph.axes(own["Normal"])[2]
    # Rounded, since a renderer's filter leaves an error that so long a lever would show.
    angle = np.floor(graph.mad(bearing, 255, 0.5)) * (math.pi / 255)
    wet = graph.add("Attribute", attribute_name="wet")["Fac"]
    arable = farmed(COLORS, np.sqrt(1 - up * up), wet)
    across = x * np.cos(angle) + y * np.sin(angle)
    made = sown(COLORS, crop, inside * FURTHEST, across, arable, colors)
    graph.output("Crop Color", "Color", made["crop_color"])
    graph.output("Crop Mix", "Float", made["crop"])
