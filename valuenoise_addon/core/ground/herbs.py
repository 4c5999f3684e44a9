"""The low plants, as data. Their colours are those that they have on a green meadow."""

from dataclasses import replace

from .strands import LEAF, OVAL, PETAL, SPIKE, STEM, Arrangement, Herb, Strand

_GREEN, _PALE, _DARK = ("#48602a", "#6c803c"), ("#586c34", "#8c9050"), ("#38522a", "#4c6a34")
_STRAW, _TWIG = ("#80784c", "#b0a070"), ("#40342a", "#54482e")


def whorl(count: int, length: float, width: float, colors: tuple[str, str], cup: float) -> Strand:
    """Petals at the tip of a stem, which rise by `cup` degrees."""
    splay, lengths = (84 - cup, 96 - cup), (0.9 * length, 1.1 * length)
    return Strand(count, lengths, width, colors, splay, 0, PETAL, 0, arrangement=Arrangement.WHORL)


def stems(count: int, height: float, *bears: Strand, splay: float = 20) -> Strand:
    lengths = (0.7 * height, 1.15 * height)
    return Strand(count, lengths, 0.003, _PALE, (0, splay), 0.3, STEM, bears=bears)


def ear(count: int, start: float, length: float, width: float, colors: tuple[str, str]) -> Strand:
    """Seeds or florets that crowd the top of a stem."""
    lengths = (0.7 * length, 1.3 * length)
    return Strand(count, lengths, width, colors, (10, 40), 0.3, LEAF, 0.2, (start, 1), taper=0.4)


_DEAD_BLADES = Strand(2, (0.12, 0.3), 0.004, _STRAW, (20, 75), 1.2, follows_land=0.4)

MEADOW_GRASS = Herb(
    70, 0.05, (Strand(14, (0.12, 0.36), 0.0055, _GREEN, (0, 32), 1.1), _DEAD_BLADES), 1300
)
TALL_GRASS = Herb(
    40,
    0.06,
    (
        Strand(15, (0.22, 0.5), 0.0065, _GREEN, (0, 26), 1.5),
        _DEAD_BLADES,
        replace(stems(1, 0.66, ear(7, 0.84, 0.035, 0.006, ("#8c8858", "#a8946c"))), width=0.002),
    ),
    1400,
)
MOOR_GRASS = Herb(
    32,
    0.04,
    (
        Strand(34, (0.1, 0.3), 0.0045, ("#405c30", "#647c4c"), (0, 48), 1),
        replace(_DEAD_BLADES, count=6),
    ),
    1300,
)
TURF = Herb(
    85,
    0.06,
    (
        Strand(22, (0.07, 0.17), 0.005, _GREEN, (0, 50), 0.7, (1, 0.85, 0)),
        Strand(3, (0.05, 0.09), 0.022, _DARK, (35, 70), 0.5, LEAF),
    ),
    1200,
)
DRY_GRASS = Herb(
    14, 0.03, (Strand(34, (0.08, 0.26), 0.0028, _STRAW, (0, 55), 0.6, (1, 0.8, 0), 0.15),), 500
)
MOSS = Herb(
    110,
    0.08,
    (Strand(45, (0.045, 0.075), 0.03, ("#3c5020", "#66782c"), (15, 75), 0, SPIKE, 0.4),),
    1100,
)
LITTER = Herb(
    70,
    0.12,
    (
        Strand(7, (0.05, 0.09), 0.042, ("#383026", "#5c4c38"), (72, 88), 0, OVAL, 0.6),
        Strand(2, (0.05, 0.08), 0.036, ("#6e5c40", "#867450"), (60, 85), 0.5, OVAL, 1),
        Strand(10, (0.05, 0.09), 0.003, ("#544636", "#706046"), (72, 88), 0, SPIKE, 0),
        Strand(1, (0.12, 0.3), 0.007, _TWIG, (78, 88), 0.1, STEM, 0),
        Strand(1, (0.04, 0.08), 0.02, _DARK, (25, 60), 0.8, LEAF, 0.7),
    ),
    1000,
)

TUSSOCK = Herb(
    2,
    0.09,
    (
        Strand(150, (0.3, 0.62), 0.0055, _PALE, (0, 42), 1.5, follows_land=0.8),
        Strand(50, (0.25, 0.5), 0.005, _STRAW, (25, 70), 2, follows_land=0.3),
    ),
)
RUSHES = Herb(
    2.5, 0.1, (Strand(170, (0.4, 0.85), 0.005, ("#34502a", "#6a6c38"), (0, 27), 0.2, (1, 0.8, 0)),)
)
DRY_TUFT = Herb(
    1,
    0.07,
    (
        Strand(230, (0.22, 0.52), 0.005, ("#606040", "#b0a878"), (0, 62), 0.5, (1, 0.8, 0), 0.1),
        Strand(
            14,
            (0.45, 0.7),
            0.002,
            _STRAW,
            (0, 30),
            0.4,
            STEM,
            0.1,
            bears=(ear(6, 0.8, 0.03, 0.005, ("#b8a878", "#d0c498")),),
        ),
    ),
)
YUCCA = Herb(
    0.5, 0.03, (Strand(90, (0.35, 0.55), 0.028, ("#58603c", "#7c8660"), (0, 85), 0.1, OVAL, 0),)
)

_REED_LEAVES = Strand(6, (0.25, 0.42), 0.02, _GREEN, (25, 55), 1.2, OVAL, 0.5, (0.3, 0.88))
_PLUME = replace(ear(6, 0.92, 0.14, 0.02, ("#6c5844", "#98846c")), droop=1.2)
REEDS = Herb(
    14,
    0.14,
    (Strand(4, (1.3, 2), 0.008, _PALE, (0, 9), 0.12, STEM, 0.4, bears=(_REED_LEAVES, _PLUME)),),
    1100,
)

_PINNAE = Strand(
    36,
    (0.13, 0.15),
    0.034,
    ("#4a6a2c", "#68883a"),
    (68, 80),
    0.35,
    (0.8, 0.75, 0),
    0.35,
    (0.2, 1),
    Arrangement.PAIRS,
    taper=0.88,
)
FERN = Herb(
    2.2,
    0.04,
    (Strand(10, (0.6, 0.9), 0.006, _PALE, (18, 48), 1.3, STEM, 0.3, bears=(_PINNAE,)),),
    1600,
)

_SPRIGS = Strand(
    7, (0.05, 0.1), 0.011, ("#343c24", "#4c5830"), (15, 50), -0.6, LEAF, 0.3, (0.3, 0.9)
)
_BELLS = ear(5, 0.8, 0.04, 0.009, ("#6c4460", "#9c6890"))
HEATHER = Herb(
    8,
    0.2,
    (Strand(34, (0.26, 0.46), 0.004, _TWIG, (0, 55), -0.5, (1, 0.6), 0, bears=(_SPRIGS, _BELLS)),),
    1900,
)
_SAGE = Strand(20, (0.05, 0.08), 0.017, ("#5c6650", "#88927c"), (15, 60), -0.4, LEAF, 0, (0.35, 1))
SAGEBRUSH = Herb(
    0.9,
    0.1,
    (Strand(56, (0.3, 0.62), 0.007, _TWIG, (0, 85), -0.6, (1, 0.4), 0, bears=(_SAGE,)),),
    1700,
)
_SMALL_LEAVES = Strand(13, (0.03, 0.045), 0.024, _GREEN, (55, 95), 0.2, LEAF, 0.4, (0.4, 1))
BILBERRY = Herb(
    6,
    0.16,
    (Strand(16, (0.16, 0.34), 0.003, _DARK, (0, 45), 0.3, (1, 0.6), 0.3, bears=(_SMALL_LEAVES,)),),
    1300,
)

_WHITE, _YELLOW = ("#d8d8c8", "#ecece4"), ("#d8a810", "#e8c418")
DAISIES = Herb(
    8,
    0.1,
    (stems(4, 0.42, whorl(11, 0.021, 0.008, _WHITE, 4), whorl(4, 0.008, 0.011, _YELLOW, 30)),),
)
BUTTERCUPS = Herb(11, 0.1, (stems(6, 0.38, whorl(5, 0.013, 0.013, _YELLOW, 32), splay=26),))
HAREBELLS = Herb(
    8, 0.08, (stems(6, 0.36, whorl(5, 0.019, 0.013, ("#5c54a8", "#8480d0"), 50), splay=28),)
)
_FLORETS = Strand(26, (0.02, 0.028), 0.016, ("#983c78", "#c868a8"), (50, 90), 0, LEAF, 0, (0.7, 1))
_WILLOW_LEAVES = Strand(12, (0.08, 0.13), 0.018, _DARK, (50, 80), 0.7, LEAF, 0.6, (0.2, 0.68))
WILLOWHERB = Herb(
    5, 0.12, (stems(3, 0.8, replace(_FLORETS, taper=0.6), _WILLOW_LEAVES, splay=9),), 1100
)
COTTON_GRASS = Herb(9, 0.12, (stems(4, 0.38, ear(5, 0.97, 0.032, 0.018, _WHITE), splay=16),), 600)

_GLOSSY = ("#38602a", "#548038")
_HEART = Strand(1, (0.4, 0.6), 0.36, _GLOSSY, (55, 95), 0.9, (0.55, 1, 0.9, 0.55, 0), 0.3)
TARO = Herb(
    1.2, 0.1, (Strand(9, (0.45, 0.95), 0.018, _GREEN, (5, 38), 0.3, STEM, bears=(_HEART,)),)
)
_ROUND_LEAVES = Strand(
    12, (0.08, 0.11), 0.085, _GLOSSY, (50, 85), -0.8, OVAL, 0.3, (0.1, 1), Arrangement.PAIRS
)
_TRUMPET = whorl(5, 0.03, 0.03, ("#8c3c84", "#c878c0"), 30)
BEACH_VINE = Herb(
    1.4,
    0.2,
    (
        Strand(6, (0.6, 1.2), 0.006, _TWIG, (84, 88), 0.03, STEM, 0, bears=(_ROUND_LEAVES,)),
        stems(1, 0.14, _TRUMPET),
    ),
)
MARRAM = Herb(
    2,
    0.12,
    (Strand(150, (0.45, 0.85), 0.005, ("#60744c", "#a8a870"), (0, 34), 0.9, follows_land=0.3),),
)
THRIFT = Herb(
    4,
    0.1,
    (
        Strand(60, (0.05, 0.1), 0.006, _DARK, (0, 75), 0.2, SPIKE, 0.5),
        stems(16, 0.2, whorl(6, 0.014, 0.014, ("#c06890", "#e8a8c4"), 35), splay=34),
    ),
    1300,
)
WRACK = Herb(
    7, 0.16, (Strand(14, (0.1, 0.28), 0.02, ("#2c2414", "#54421c"), (76, 88), 0.2, LEAF, 0),), 500
)
