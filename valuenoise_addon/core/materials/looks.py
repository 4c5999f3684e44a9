"""The table of looks."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..errors import refusal
from .canvas import Paint
from .painters import building, classic, elements, marble, rock, wood


@dataclass(frozen=True)
class Look:
    """A painter, with its colours' names, the depth of its relief and its tile's side, in units."""

    painter: Callable[..., Paint]
    colors: tuple[str, ...]
    depth: float
    tile: float = 2
    glows: bool = False
    volume: bool = False
    shader: Mapping[str, float] = field(default_factory=dict)
    metal: bool = False
    tones: float = 0.25
    """How much lighter the lightest cut is than the darkest, as a share of the colour."""
    grained: bool = False
    """Whether the pattern should follow an object's length."""
    moves: bool = False
    """Whether the painter's noises drift."""
    shadows: tuple[tuple[float, int | None], ...] = ((0.13, None), (0.4, None))
    """For a volume in EEVEE: each height above a point at which density shades it, and the most
    layers that a noise has there. A low one shows billows, and a high one bulk."""

    @property
    def controls(self) -> list[str]:
        """The settings that direct the look: its painter's parameters, after the canvas."""
        return list(inspect.signature(self.painter).parameters)[1:]

    @property
    def is_clear(self) -> bool:
        """Whether light passes through the surface."""
        return "Transmission Weight" in self.shader


_MATT = {"Specular IOR Level": 0.25}
_WEATHERED = ("Stone", "Stain", "Lichen", "Grit")

# Saved files hold a look's index, so new ones go last.
LOOKS = {
    "fractal": Look(classic.fractal, ("Low", "High"), 0.03),
    "turbulence": Look(classic.turbulence, ("Low", "High"), 0.03),
    "marble": Look(
        classic.marble, ("Stone", "Clouds", "Halo", "Threads", "Veins"), 0.0003, tile=3, tones=0.1
    ),
    "wood": Look(
        classic.wood, ("Light", "Dark", "Rings", "Pores"), 0.0005, tile=3, tones=0.5, grained=True
    ),
    "stone": Look(classic.stone, ("Stone", "Stain", "Crystals", "Grit"), 0.14),
    "lava": Look(
        classic.lava,
        ("Crust", "Ash", "Embers", "Melt", "Core"),
        0.05,
        glows=True,
        shader={"Specular IOR Level": 0.2},
        moves=True,
    ),
    "water": Look(
        classic.water,
        ("Deep", "Shallow"),
        0.1,
        shader={"Transmission Weight": 1, "IOR": 1.333},
        moves=True,
    ),
    "clouds": Look(
        classic.clouds, ("Wisps", "Body"), 0, volume=True, shader={"Anisotropy": 0.2}, moves=True
    ),
    "timber": Look(
        wood.timber,
        ("Light", "Dark", "Latewood", "Flecks", "Dust"),
        0.0003,
        tile=1,
        tones=0.55,
        grained=True,
    ),
    "driftwood": Look(
        wood.driftwood,
        ("Silver", "Brown", "Latewood", "Splits"),
        0.004,
        tile=1,
        shader=_MATT,
        tones=0.6,
        grained=True,
    ),
    "veined": Look(
        marble.veined, ("Stone", "Clouds", "Halo", "Threads", "Seams"), 0.0001, tones=0.14
    ),
    "onyx": Look(marble.onyx, ("Stone", "Bands", "Milk", "Lines"), 0.0001),
    "travertine": Look(
        marble.travertine, ("Stone", "Beds", "Chalk", "Pits"), 0.002, tile=1, grained=True
    ),
    "granite": Look(rock.granite, ("Feldspar", "Pale", "Quartz", "Mica"), 0.0001, tile=1),
    "slate": Look(rock.slate, ("Dark", "Light", "Stain", "Edges"), 0.024, tones=0.5),
    "sandstone": Look(rock.sandstone, ("Sand", "Iron", "Pale", "Grit"), 0.02, shader=_MATT),
    "concrete": Look(building.concrete, ("Cement", "Damp", "Bloom", "Holes"), 0.003),
    "plaster": Look(building.plaster, ("Lime", "Shade"), 0.006, tones=0.06),
    "clay": Look(building.clay, ("Clay", "Burnt", "Salts"), 0.003, shader=_MATT, tones=0.9),
    "glaze": Look(building.glaze, ("Thin", "Thick"), 0.0012, tones=0.55),
    "rust": Look(elements.rust, ("Metal", "Stain", "Rust", "Scabs"), 0.002, metal=True),
    "ice": Look(elements.ice, ("Deep", "Shallow", "Frost"), 0.004, shader={"IOR": 1.31}),
    "magma": Look(
        elements.magma,
        ("Crust", "Ash", "Embers", "Melt", "Core"),
        0.05,
        glows=True,
        shader=_MATT,
        moves=True,
    ),
    "cumulus": Look(
        elements.cumulus, ("Wisps", "Body"), 0, volume=True, moves=True, shadows=((0.22, 1),)
    ),
    "boulder": Look(rock.boulder, _WEATHERED, 0.12, shader=_MATT),
    "flagstone": Look(rock.flagstone, _WEATHERED, 0.01, shader=_MATT, tones=0.6),
}


def check_surface(look: str) -> None:
    """Refuse to make images of a volume."""
    if LOOKS[look].volume:
        raise refusal("form", "images", f"{look} are a volume, which only nodes can fill")
