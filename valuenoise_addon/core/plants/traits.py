"""The traits that tell one species from another. Angles are in degrees, and colours in sRGB."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Crown:
    """The outline that a plant's limbs reach out to, and the way that they get there."""

    radius: float
    """As a share of the plant's height."""
    base: float
    """The height of the lowest limbs' tips, as a share of the plant's."""
    widest: float
    """How far up the crown it is widest, as a share."""
    fullness: float
    """The shape above that: 1 is a cone, 2 a dome, and 4 nearly flat."""
    limbs: int
    rise: tuple[float, float]
    """The angle above the horizon of the lowest limbs, and of the highest."""
    arch: float = 0
    """How far a limb's middle lies above a straight line, in its own lengths. Below 0, it sags."""
    ragged: float = 0.2
    """The share by which a limb may fall short of the outline."""
    rosette: bool = False
    """Whether each limb is just one spray, on the top of the trunk, as a palm's fronds are."""


@dataclass(frozen=True)
class Trunk:
    """The stem. Lengths are shares of the plant's height."""

    radius: float
    top: float = 1
    """Where it ends. A shrub's limbs all start at the ground."""
    fork: float = 0
    """No limb starts lower than this."""
    crook: float = 0.02
    """How far it strays from a straight line. Limbs stray in proportion."""
    taper: float = 1
    """At 0 it is as thick at its top as at its foot."""
    lean: float = 0
    """How far along x its top stands. It leaves the ground aslant, and curves upright."""


@dataclass(frozen=True)
class Branching:
    """How shoots leave a stem."""

    spacing: float
    """Between one shoot and the next."""
    start: float = 0.2
    """The share of the stem that is bare."""
    angle: float = 50
    """From the stem."""
    flat: float = 0
    """At 0 they spiral round the stem, and at 1 they lie level on its two sides."""
    droop: float = 0
    """How far they are pulled down, in their own lengths. Below 0, they turn up."""
    length: float = 0.45
    """That of the longest, as a share of the stem's."""


@dataclass(frozen=True)
class Leaf:
    """One leaf or needle, and the way that it sits on a shoot."""

    length: float
    width: float
    seat: Branching
    outline: tuple[float, ...] = ()
    """Its widths at even steps between stalk and tip, as shares. A needle has none."""
    taper: float = 0
    """How much shorter those at a shoot's tip are than those in its middle."""


@dataclass(frozen=True)
class Spray:
    """The leafy twig that is repeated all over a crown."""

    length: float
    shoots: tuple[Branching, ...]
    """The shoots on its stem, the shoots on those, and so on."""
    leaf: Leaf
    seat: Branching
    droop: float = 0.1
    """How far its tip hangs, in its own lengths."""


@dataclass(frozen=True)
class Foliage:
    """The colours of leaves through the year."""

    summer: str
    spring: str
    autumn: str
    deciduous: bool = True
    translucency: float = 0.9
    """The light that a leaf lets through, as a share of what it reflects."""


@dataclass(frozen=True)
class Bark:
    """The colours and pattern of wood."""

    ridges: str
    furrows: str
    young: str
    """The colour of thin wood."""
    grain: tuple[float, float] = (12, 2)
    """The marks to a metre, across the trunk and along it."""
    cracks: float = 1
    """At 1 the furrows are a net of cracks, and at 0 they are marks on smooth bark."""
    matures: float = 0.05
    """The radius at which wood has lost its young colour."""


@dataclass(frozen=True)
class Niche:
    """Where a species thrives. Each pair is its vigour at the two ends of a range."""

    altitude: tuple[float, float] = (1, 1)
    """By the sea, and at the tree line."""
    slope: tuple[float, float] = (1, 1)
    """On level ground, and on the steepest."""
    wetness: tuple[float, float] = (1, 1)
    """On dry ground, and on a bank."""
    shelter: tuple[float, float] = (1, 1)
    """In the open, and deep in a wood."""
    shore: tuple[float, float] = (1, 1)
    """Inland, and on the lowest ground, behind a beach."""


@dataclass(frozen=True)
class Species:
    """All that the grower needs to know."""

    kind: str
    """Conifer, broadleaf or shrub, in lower case."""
    height: float
    """When it is mature."""
    trunk: Trunk
    crown: Crown
    branches: tuple[Branching, ...]
    """The branches on its limbs, the branches on those, and so on."""
    spray: Spray
    foliage: Foliage
    bark: Bark
    niche: Niche
    swept: float = 0
    """How far the wind has carried its top along x, as a share of its height. All face one way."""


@dataclass(frozen=True)
class GrowthForm:
    """What age and neighbours do to any species. Each number multiplies the mature plant's."""

    height: float = 1
    spread: float = 1
    girth: float = 1
    limbs: float = 1
    crook: float = 1
    ragged: float = 1
    shed: float = 0
    """The share of the crown, from below, that has died back to stubs."""
    alive: bool = True
