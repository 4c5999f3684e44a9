"""Drivers that only copy values, and so need no Python."""

from typing import Literal, cast

from bpy.types import DriverTarget, FCurve, Material, World

from .guards import present

FRAME = ("frame_current", "frame_subframe")
"""These add up to the time. Of the scene's values, only the first runs a driver on each frame."""

TICK = "valuenoise_frame"
"""A custom property that nothing reads. With Persistent Data, Cycles gives a shader a new time only
if its material, the World or the camera has changed, and a driver on this is such a change."""


def copy_from_scene(curve: FCurve, *paths: str) -> None:
    """Drive a value by the sum of some of the scene's. One that is missing counts as 0."""
    for path in paths:
        _add_term(curve, "CONTEXT_PROP", path).context_property = "ACTIVE_SCENE"


def copy_from_world(curve: FCurve, world: World, path: str) -> None:
    """Drive a value by one of a World's."""
    target = _add_term(curve, "SINGLE_PROP", path)
    target.id_type, target.id = "WORLD", world


def _add_term(
    curve: FCurve, kind: Literal["CONTEXT_PROP", "SINGLE_PROP"], path: str
) -> DriverTarget:
    driver = present(curve.driver)
    driver.type, variable = "SUM", driver.variables.new()
    variable.type = kind
    target = variable.targets[0]
    target.data_path, target.use_fallback_value = path, True
    return target


def add_tick(data: Material) -> None:
    """Have a material count as changed on every frame: see `TICK`."""
    if TICK not in data.keys():  # noqa: SIM118
        data[TICK] = 0.0
        copy_from_scene(cast(FCurve, data.driver_add(f'["{TICK}"]')), *FRAME)
