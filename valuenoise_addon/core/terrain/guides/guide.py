"""`Guide`: a form that the artist places."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...errors import ValueNoiseError
from ...settings import Settings, setting
from ...settings.kinds import Choice, Number, Points

KINDS = ("mountain", "valley", "lake", "flat", "trail", "volcano", "plateau", "canyon", "dunes")
MOST_GUIDES = 256
MOST_POINTS = 1024

HIGHEST = 100
"""How many times the terrain's Height a guide may lie above or below z = 0."""


@dataclass(frozen=True)
class Guide(Settings):
    """A spot, or a path of straight pieces, where the land is to have a given height."""

    kind: str = setting("mountain", Choice(KINDS), "Choose what the land does here")
    points: Sequence[Sequence[float]] = setting(
        ((0, 0, 0),),
        Points(Number(-1e8, 1e8), MOST_POINTS),
        "Place it in the terrain's own space, where z is the height that the land is to have",
    )
    radius: float = setting(
        1,
        Number(1e-6, 1e7, soft=(0.01, 1000), length=True),
        "Set the distance to the form's foot, rim, shore, cliff or edge",
    )
    bank: float = setting(
        0,
        Number(0, 10, soft=(0, 2)),
        "Cut and fill a flat's banks at this rise over run. At 0 they are wide and eroded",
        applies=lambda guide: guide.kind == "flat",
    )


def levels_of(guide: Guide) -> list[float]:
    """The heights that a guide asks for. A trail lies on the land, and asks for none."""
    return [] if guide.kind == "trail" else [z for _, _, z in guide.points]


def check_guides(guides: Sequence[Guide], extent: tuple[float, float], height: float) -> None:
    """Refuse a guide that a terrain of these measures can't follow."""
    for number, guide in enumerate(guides, 1):
        name, (x, y, _) = f"guide {number}, a {guide.kind},", guide.points[0]
        if not _touches(guide, extent):
            raise ValueNoiseError(
                f"{name} lies off the land at ({x:g}, {y:g}); move it within "
                f"±{extent[0] / 2:g} and ±{extent[1] / 2:g}, or remove it"
            )
        furthest = max(levels_of(guide), key=abs, default=None)
        if furthest is not None and (not height or abs(furthest) > HIGHEST * height):
            raise ValueNoiseError(
                f"{name} has z = {furthest:g}, but height is {height:g}; guides need a height "
                f"above 0, and must lie within {HIGHEST} times it"
            )


def _touches(guide: Guide, extent: tuple[float, float]) -> bool:
    """Whether any piece of the guide comes within its radius of the land's rectangle."""
    for start, end in pairwise([guide.points[0], *guide.points]):
        first, last = 0.0, 1.0  # the share of the piece that lies within both pairs of edges
        for a, b, side in zip(start, end, extent, strict=False):
            edge, run = side / 2 + guide.radius, (b - a) or 1e-30
            enters, leaves = sorted(((-edge - a) / run, (edge - a) / run))
            first, last = max(first, enters), min(last, leaves)
        if first < last:
            return True
    return False
