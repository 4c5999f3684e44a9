"""What to tell the user about a setting that does less, or more, than its slider suggests."""

from .coast.settings import Coast
from .description import Description
from .erosion.erode import STRETCH
from .stages import known_cells


def gullied_resolution(terrain: Description) -> int:
    """The lowest Resolution at which a terrain's own mesh shows gullies."""
    return int(STRETCH * known_cells(terrain)) + 2


def caveats(terrain: Description) -> dict[str, str]:
    """A remark for each setting that needs one at these values, by the setting's name."""
    erosion, least, found = terrain.erosion, gullied_resolution(terrain), {}
    if erosion.gullies and terrain.resolution < least:
        found["gullies"] = f"Gullies show in a close-up, and at a Resolution of {least} or more."
        if erosion.amount:
            found["gullies"] += " Turning them on or off also reshapes the valleys."
    if terrain.history.districts and not erosion.amount:
        found["districts"] = "Districts show only where there is some Erosion."
    if terrain.coast != Coast() and not terrain.sea_level:
        found["beaches"] = "With no Sea Level, there are only the bars of rivers and lakes."
    if terrain.shape.wind:
        found["wind"] = "Any Wind Lean above 0 also turns the noise into sharp crests."
    return found
