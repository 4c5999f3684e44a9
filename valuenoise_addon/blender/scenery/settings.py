"""Reads and writes a terrain's `Scenery`, whose values lie on a node, a modifier and the object."""

from bpy.types import Object

from ...core.scenery.settings import Planting, Scenery, SceneryParts
from ...core.scenery.sky import Sky
from .. import stored
from ..nodes import inputs
from ..terrain import close_up
from ..terrain.focus import options
from ..terrain.following import KINDS
from .forest import FOREST, modifier_of
from .world import SKY, settings_of


def read(obj: Object) -> Scenery:
    """The settings as they now are. A part that is missing has the usual ones."""
    present = {name: bool(KINDS[name].of(obj)) for name in vars(SceneryParts())}
    return Scenery(
        SceneryParts(**present),
        inputs.read(Sky, settings_of(SKY.of(obj))),
        inputs.read(Planting, modifier_of(FOREST.of(obj))),
        close_up.settings_of(obj),
    )


def write(obj: Object, scenery: Scenery) -> None:
    """Give the settings to the parts that the terrain has."""
    inputs.write(scenery.weather, settings_of(SKY.of(obj)))
    inputs.write(scenery.planting, modifier_of(FOREST.of(obj)))
    if close_up.CLOSE_UP.of(obj):
        stored.write(scenery.close_up, options(obj))
