"""What use and weather leave on any surface."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..arrays import Field
from ..settings.kinds import RGB
from .canvas import Canvas
from .painters.strokes import either, unit, zigzag

COVERINGS = ("wear", "dirt", "moss", "snow")

_SCUFF, _DIRT, _SNOW = (0.5, 0.46, 0.4), (0.045, 0.033, 0.02), (0.86, 0.88, 0.92)
_MOSS, _MOSS_TIPS = (0.018, 0.04, 0.006), (0.12, 0.18, 0.02)

_SCRATCHES = (23, 11, 15), (-9, 26, 19)
"""Two sets of lines, by how many cross each metre of x, y and z."""


@dataclass(frozen=True)
class Film:
    """A layer over a surface. It `buries` that share of the relief beneath it."""

    color: RGB
    opacity: Field
    roughness: float
    buries: float = 0


def films(at: Canvas, amounts: Mapping[str, Field], height: Field, up: Field) -> Iterator[Film]:
    """The films of those coverings that have an amount. `up` is the z of the surface's normal."""
    patches, specks = at.noise(3.1, 4, 0.68), at.noise(55, 3, 1)
    if "wear" in amounts:
        rubbed = unit((patches + height * 0.15 + specks * 0.15 + amounts["wear"] * 0.4 - 0.9) * 4)
        strokes = at.noise(17, 1)
        one, other = (zigzag(at.stripes(*way) + patches * 0.5) for way in _SCRATCHES)
        scratches = at.ramp(one, {0: 1, 0.02: 0}) * at.ramp(strokes, {0.58: 0, 0.75: 1})
        scratches = scratches + at.ramp(other, {0: 1, 0.02: 0}) * at.ramp(
            strokes, {0.25: 1, 0.4: 0}
        )
        yield Film(_SCUFF, either(rubbed * 0.3, scratches * 0.7) * unit(amounts["wear"] * 2), 1)
    if "dirt" in amounts:
        grime = (1 - height) * 0.5 - patches + specks * 0.2 + amounts["dirt"] * 0.5
        yield Film(_DIRT, unit(grime * 1.6) * unit(amounts["dirt"] * 2) * 0.85, 0.9)
    if "moss" in amounts:
        damp = up * 0.35 + patches + specks * 0.2 - height * 0.15 + amounts["moss"] * 0.7
        moss = unit((damp - 1.17) * 14) * unit(amounts["moss"] * 10)
        yield Film(_MOSS, moss, 1, 0.4)
        yield Film(_MOSS_TIPS, moss * at.ramp(specks + patches * 0.6, {0.6: 0, 1.1: 1}), 1)
    if "snow" in amounts:
        depth = up + patches * 0.6 + specks * 0.08 - height * 0.1 + amounts["snow"] * 1.2
        yield Film(_SNOW, unit((depth - 1.6) * 16) * unit(amounts["snow"] * 10), 0.7, 0.9)
