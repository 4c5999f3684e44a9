"""What is added to the listed plants near a focus: undergrowth, groves and stones in the grass.

Like every plant, each has its place from the noise's hash. None is listed in an export.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Field, smoothstep
from ..noise import Noise
from ..noise.lattice import SEED
from ..terrain.cover import forest
from ..terrain.cover.farms import CROPPED
from ..terrain.cover.forest import Habitat, Spot
from .scatter import KINDS, TREES, Dice, Draw, PlantLayer

CLUMP_EDGE = (0.45, 0.68)
"""The values of a noise between which a clump starts. About a third of the land is in clumps."""

GRAZED_GROVES = 0.4
"""The share of the groves' trees that farmland has."""

SHORE_WIDTH = 26
"""How far from water, in metres, a layer is as thick as on a bank."""


@dataclass(frozen=True)
class Infill(PlantLayer):
    """A layer whose `chance` is that in a clump by the water."""

    inland: float
    """The share of that chance which is left away from the water."""
    clump: float
    """The width of its clumps in metres, or 0 if it is spread evenly."""
    detail: float
    """The metres from the focus within which none is left out, at a Quality of 1."""
    room: float
    """None stands within so many of its own heights of a camera, where it would block it."""

    def clumping(self, habitat: Habitat, x: Array, y: Array) -> Field:
        """1 in a clump, and 0 between them."""
        if not self.clump:
            return 1
        noise = Noise("value", (habitat.seed + self.salt) % SEED.high, 1 / self.clump)
        return smoothstep(*CLUMP_EDGE, noise.sample(np.stack([x, y], axis=-1) / habitat.metre))


def _thicket(spot: Spot, habitat: Habitat) -> Field:
    """Light from over the water lets a wood close its edge with saplings and bushes."""
    return forest.undergrowth(spot, habitat) * 3


def _sapling(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """The young of the trees above, and some shrubs."""
    is_shrub, size = dice(Draw.RANK) < 0.3, dice(Draw.SIZE) ** 2
    kind = np.where(is_shrub, KINDS.index("shrub"), TREES.form(spot, habitat, dice)[0])
    return kind, np.where(is_shrub, size * 1.8 + 1, habitat.tree_height * (size * 0.2 + 0.06))


def _grove(spot: Spot, habitat: Habitat) -> Field:
    """The chance of a tree in the open, below the tree line."""
    hardy = smoothstep(1.1, 0.8, forest.altitude(spot, habitat)) * min(habitat.woodland * 3, 1)
    if habitat.farmed:  # only pastures have any
        hardy = hardy * (spot.patch > CROPPED) * GRAZED_GROVES
    return 0.5 * hardy * forest.plantable(spot, habitat) * (1 - forest.trees(spot, habitat))


def _open_grown(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """With no neighbours to shade it, a tree reaches its full size."""
    altitude = forest.altitude(spot, habitat)
    broadleaf = dice(Draw.KIND) < habitat.broadleaf * 0.8 * smoothstep(1.2, 0.1, altitude)
    vigour = (1 - smoothstep(0.5, 1.2, altitude) * 0.5) * (1 - broadleaf * 0.2)
    return broadleaf * 1, habitat.tree_height * vigour * (dice(Draw.SIZE) * 0.6 + 0.65)


def _stony(spot: Spot, habitat: Habitat) -> Field:
    return habitat.boulders * forest.plantable(spot, habitat) * smoothstep(0.6, 0.4, spot.slope)


def _stone(spot: Spot, habitat: Habitat, dice: Dice) -> tuple[Field, Field]:
    """Just large enough to stand out of the grass."""
    return KINDS.index("rock"), dice(Draw.SIZE) ** 2 * 0.45 + 0.28


UNDERGROWTH = Infill(
    "Undergrowth", 3.6, 1030, _thicket, _sapling, inland=1 / 3, clump=0, detail=90, room=2
)
GROVES = Infill("Groves", 9, 1040, _grove, _open_grown, inland=0.12, clump=36, detail=600, room=0.3)
STONES = Infill("Stones", 4, 1050, _stony, _stone, inland=0.5, clump=11, detail=40, room=3)
INFILL = (UNDERGROWTH, GROVES, STONES)
