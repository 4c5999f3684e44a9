"""The settings of a material."""

from dataclasses import dataclass
from typing import Any

from ..errors import refusal
from ..noise.lattice import SEED
from ..noise.noise import FAST_HELP
from ..settings import Settings, setting
from ..settings.kinds import Choice, Flag, Number, Palette
from .looks import LOOKS, check_surface
from .picture import SIDE
from .presets import PRESETS


def _is_surface(material: "MaterialSettings") -> bool:
    return not LOOKS[material.look].volume


@dataclass(frozen=True)
class MaterialSettings(Settings):
    """A look, and the values that an artist can change."""

    look: str = setting("marble", Choice(tuple(LOOKS)), "Choose what the material is made of")
    form: str = setting(
        "solid",
        Choice(("solid", "images")),
        "Use nodes that run through the object, or images that survive export",
    )
    seed: int = setting(0, SEED, "Cut another piece of the same material")
    scale: float = setting(1, Number(1e-4, 1e4, soft=(0.1, 10)), "Make the pattern finer")
    roughness: float = setting(0.1, Number(), "Go from glossy to matt", applies=_is_surface)
    bump: float = setting(1, Number(0, 100, soft=(0, 3)), "Deepen the relief", applies=_is_surface)
    strength: float = setting(
        4,
        Number(0, 1e4, soft=(0, 30)),
        "Brighten a glow, or thicken a volume",
        applies=lambda material: LOOKS[material.look].glows or LOOKS[material.look].volume,
    )
    resolution: int = setting(
        1024,
        SIDE,
        "Set the number of pixels along each image's side",
        applies=lambda material: material.form == "images",
    )
    colors: Any = setting((), Palette(), "Set the look's colours, or leave out for its usual ones")
    fast: bool = setting(False, Flag(), FAST_HELP)

    def __post_init__(self) -> None:
        super().__post_init__()
        names = LOOKS[self.look].colors
        if not self.colors:
            usual = next(each["colors"] for each in PRESETS.values() if each["look"] == self.look)
            object.__setattr__(self, "colors", Palette().check("colors", usual))
        if len(self.colors) != len(names):
            wanted = f"{self.look} takes {len(names)}: {', '.join(names).lower()}"
            raise refusal("the number of colors", len(self.colors), wanted)
        if self.form == "images":
            check_surface(self.look)
