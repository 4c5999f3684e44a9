"""The plants of tilled fields, as data. Grain has the colours that it has when ripe."""

from .herbs import stems, whorl
from .strands import LEAF, OVAL, SPIKE, STEM, Herb, Strand


def _grain(height: float, straw: tuple[str, str], ears: tuple[str, str], nod: float) -> Herb:
    """Straight stalks of one height, each with a leaf and an ear that droops by `nod`."""
    ear = Strand(2, (0.08, 0.11), 0.016, ears, (0, 25), nod, LEAF, 1, (0.98, 1))
    leaf = Strand(1, (0.14, 0.24), 0.009, straw, (30, 70), 1.4, SPIKE, 1, (0.4, 0.75))
    stalks = Strand(
        4, (0.85 * height, height), 0.004, straw, (0, 9), 0.15, STEM, 1, bears=(ear, leaf)
    )
    return Herb(60, 0.05, (stalks,), 1500)


WHEAT = _grain(0.72, ("#8c7c44", "#a8945c"), ("#a08c54", "#b8a46c"), 0.4)
BARLEY = _grain(0.6, ("#948c58", "#b0a470"), ("#aca070", "#c4b88c"), 1.5)

GREENS = Herb(
    14,
    0.03,
    (Strand(14, (0.18, 0.32), 0.1, ("#2c4a24", "#48683a"), (15, 70), 0.9, OVAL, 0.2),),
    900,
)
STUBBLE = Herb(
    25,
    0.1,
    (
        Strand(4, (0.07, 0.16), 0.08, ("#4a3a2a", "#6a553e"), (55, 85), 1.2, OVAL, 0),
        Strand(2, (0.08, 0.22), 0.005, ("#80784c", "#b0a070"), (55, 88), 0.1, STEM, 0),
    ),
    700,
)
POPPIES = Herb(5, 0.1, (stems(3, 0.72, whorl(4, 0.035, 0.04, ("#a81810", "#d82c18"), 35)),))
