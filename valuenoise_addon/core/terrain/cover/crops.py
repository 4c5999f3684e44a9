"""What grows in the fields of farmland, and its colour. One formula serves arrays and nodes."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

from ... import portable
from ...arrays import Field
from ...settings.kinds import Color
from .inputs import Brush, Named


@dataclass(frozen=True)
class LandUse:
    """One use of a field."""

    share: float
    colors: Mapping[str, str]
    """By season. A season that it lacks has the colour of summer."""
    opacity: float = 1
    """How far that colour hides the land's own."""
    furrows: float = 0
    """How plainly its rows show."""


CROPS = {
    "wood": LandUse(0.075, {"summer": "#263a1b", "autumn": "#4f4020"}),
    "pasture": LandUse(0.27, {"summer": "#4c702c", "autumn": "#5f6c34", "spring": "#548030"}, 0.6),
    "hay": LandUse(0.16, {"summer": "#909c50", "autumn": "#848448", "spring": "#74983c"}, 0.7, 0.5),
    "greens": LandUse(0.1, {"summer": "#425f2a", "autumn": "#4a5a30"}, furrows=1),
    "barley": LandUse(
        0.13, {"summer": "#b8a86c", "autumn": "#a89870", "spring": "#6c9044"}, 1, 0.7
    ),
    "wheat": LandUse(0.17, {"summer": "#ad8e48", "autumn": "#9c8450", "spring": "#547c38"}, 1, 0.7),
    "ploughed": LandUse(0.095, {"summer": "#6e563e", "autumn": "#58432f"}, furrows=1),
}

TILLED = ("greens", "barley", "wheat", "ploughed")
"""The crops that leave no room for grass and flowers."""

STARTS = dict(zip(CROPS, accumulate((c.share for c in CROPS.values()), initial=0.0), strict=False))
"""The value of a parcel's `crop` from which it has each."""

HEADLAND = (4.2, 5.4)  # The metres inside a field at which its grass margin gives way to the crop.
HEDGE = (3.4, 2.4)  # Those at which the ground turns dark under its hedge.
ARABLE = (0.3, 0.26)  # The sines of the slopes that are too steep to farm, and that are not.
BANK = (0.03, 0.005)  # The same for the mask `wet`.
TONES = 0.1  # How much the fields of one crop differ in brightness.
ROWS, TRAMLINES = 3, 18  # The metres between rows, and between a tractor's tracks.


def crop_colors(season: str) -> dict[str, tuple[float, ...]]:
    """Each crop's linear colour in a season."""
    codes = {name: crop.colors.get(season, crop.colors["summer"]) for name, crop in CROPS.items()}
    return {name: Color().check(name, code) for name, code in codes.items()}


def is_crop(crop: Field, *names: str) -> Field:
    """1 where a parcel's `crop` is one of these."""
    ends = ((STARTS[name], STARTS[name] + CROPS[name].share) for name in names)
    return sum((crop >= low) * (crop < high + (high > 0.999)) for low, high in ends)


def farmed(brush: Brush, slope: Field, wet: Field) -> Field:
    """1 on ground that is gentle and dry enough for fields."""
    return brush.ramp(slope, *ARABLE) * brush.ramp(wet, *BANK)


def sown(
    brush: Brush, crop: Field, inside: Field, across: Field, arable: Field, colors: Named
) -> Named:
    """The "crop_color" of fields and of the shade under their hedges, and its opacity "crop".

    `inside` is the metres from a field's edge, and `across` those across its furrows.
    """
    first, *others = CROPS
    color, opacity, furrows = colors[first], CROPS[first].opacity, CROPS[first].furrows
    for before, name in zip(CROPS, others, strict=False):
        past = (crop >= STARTS[name]) * 1
        color = brush.mix(color, colors[name], past)
        opacity = brush.weigh(opacity, (past, CROPS[name].opacity - CROPS[before].opacity))
        furrows = brush.weigh(furrows, (past, CROPS[name].furrows - CROPS[before].furrows))
    tracks = brush.ramp(portable.sin_turns(across / TRAMLINES), 0.93, 0.99)
    rows = brush.weigh(tracks * 0.5, (portable.sin_turns(across / ROWS), 0.1))
    darker = brush.weigh(0.25, (rows, furrows * 0.5), (portable.sin_turns(crop * 33.6), 2 * TONES))
    color = brush.tint(color, (0.4, 0.42, 0.42), darker)
    hedge = brush.ramp(inside, *HEDGE)
    return {
        "crop_color": brush.mix(color, colors[first], hedge),
        "crop": arable * brush.weigh(hedge * 0.85, (brush.ramp(inside, *HEADLAND), opacity)),
    }
