"""The settings of a material."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import refusal
from ..noise.lattice import SEED
from ..noise.noise import FAST_HELP
from ..settings import Settings, setting
from ..settings.kinds import Choice, Color, Flag, Number, Palette
from .layouts import LAYOUTS
from .looks import LOOKS, check_surface
from .picture import SIDE
from .presets import PRESETS

_SMALLEST_PIECE = 0.001


def _is_surface(material: "MaterialSettings") -> bool:
    return not LOOKS[material.look].volume


def _is_solid(material: "MaterialSettings") -> bool:
    return _is_surface(material) and material.form == "solid"


def _is_laid(material: "MaterialSettings") -> bool:
    return _is_surface(material) and material.layout != "none"


def _is_opaque(material: "MaterialSettings") -> bool:
    return _is_surface(material) and not LOOKS[material.look].is_clear


def _directs(name: str) -> Callable[["MaterialSettings"], bool]:
    return lambda material: name in LOOKS[material.look].controls


def _control(name: str, default: float, help: str, kind: Number | None = None) -> Any:
    """A setting that only the looks whose painters take it use."""
    return setting(default, kind or Number(), help, applies=_directs(name))


def _length(default: float, most: float, help: str) -> Any:
    return setting(default, Number(0, 100, (0, most), length=True), help, applies=_is_laid)


def _covering(help: str) -> Any:
    return setting(0, Number(), help, applies=_is_opaque)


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
    grain: str = setting(
        "x",
        Choice(("x", "y", "z", "longest")),
        "Run the pattern along an axis, or along each object's longest side",
        applies=_is_surface,
    )
    variation: float = setting(
        0,
        Number(0, 2, soft=(0, 2)),
        "Make each object and each piece another cut, in a slightly different tone",
        applies=lambda material: material.form == "solid" or _is_laid(material),
    )
    true_size: bool = setting(
        False, Flag(), "Keep the pattern's size on a scaled object", applies=_is_solid
    )
    pinned: bool = setting(
        False, Flag(), "Hold the pattern still on a mesh that deforms", applies=_is_solid
    )
    layout: str = setting(
        "none", Choice(("none", *LAYOUTS)), "Lay the material in pieces", applies=_is_surface
    )
    piece_length: float = _length(0, 3, "Set each piece's length, or 0 for the layout's usual one")
    piece_width: float = _length(0, 2, "Set each piece's width, or 0 for the layout's usual one")
    stagger: float = setting(
        0,
        Number(),
        "Shift every other row by this share of a tile",
        applies=lambda material: _is_laid(material) and material.layout == "tiles",
    )
    joint: float = _length(0.0015, 0.02, "Set the width of the gap between pieces")
    bevel: float = _length(0.0015, 0.02, "Round each piece's edges over this width")
    joint_color: Any = setting("#2b231c", Color(), "Colour the gaps", applies=_is_laid)
    ring_width: float = _control(
        "ring_width", 0.004, "Set a year's growth", Number(1e-4, 1, (0.001, 0.02), length=True)
    )
    sawing: float = _control(
        "sawing", 0, "Go from flat sawn, with arches, to quarter sawn, with straight lines"
    )
    knots: float = _control("knots", 0.1, "Add knots, which the rings flow around")
    pores: float = _control("pores", 0.7, "Open the pores, as in oak and ash")
    figure: float = _control("figure", 0.2, "Add ripples across the grain, as in a violin's back")
    finish: float = _control("finish", 0.6, "Go from raw wood, through oiled, to varnished")
    vein_angle: float = _control(
        "vein_angle", 35, "Turn the veins from the grain, in degrees", Number(0, 180, (0, 180))
    )
    vein_width: float = _control(
        "vein_width", 0.03, "Widen the main veins", Number(1e-4, 1, (0.002, 0.1), length=True)
    )
    veins: float = _control(
        "veins", 2, "Set the number of main veins per unit", Number(0.5, 100, (0.5, 8))
    )
    branching: float = _control("branching", 0.5, "Join the veins with a net of finer ones")
    cloudiness: float = _control("cloudiness", 0.4, "Cloud the stone between the veins")
    polish: float = _control("polish", 1, "Go from honed and matt to polished")
    wear: float = _covering("Scuff and scratch the surface")
    dirt: float = _covering("Gather dirt in hollows and joints")
    moss: float = _covering("Grow moss on what faces up")
    snow: float = _covering("Lay snow on what faces up")
    speed: float = setting(
        0,
        Number(0, 1000, soft=(0, 5)),
        "Move the pattern as the scene plays. 1 is its natural pace, and 0 holds it still",
        applies=lambda material: material.form == "solid" and LOOKS[material.look].moves,
    )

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
        if self.layout != "none" and LOOKS[self.look].volume:
            raise refusal("layout", self.layout, f"{self.look} is a volume, which has no pieces")
        for name in ("piece_length", "piece_width"):
            if 0 < getattr(self, name) < _SMALLEST_PIECE:
                reason = f"it must be at least {_SMALLEST_PIECE}, or 0 for the usual size"
                raise refusal(name, getattr(self, name), reason)
