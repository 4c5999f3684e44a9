"""Drivers that only copy values, and so need no Python."""

from bpy.types import FCurve

from .guards import present

FRAME = ("frame_current", "frame_subframe")
"""These add up to the time. Of the scene's values, only the first runs a driver on each frame."""

TICK = "valuenoise_frame"
"""A custom property that nothing reads. With Persistent Data, Cycles gives a shader a new time only
if its material, the World or the camera has changed, and a driver on this is such a change."""


def copy_from_scene(curve: FCurve, *paths: str) -> None:
    """Drive a value by the sum of some of the scene's. One that is missing counts as 0."""
    driver = present(curve.driver)
    driver.type = "SUM"
    for path in paths:
        variable = driver.variables.new()
        variable.type = "CONTEXT_PROP"
        target = variable.targets[0]
        target.context_property, target.use_fallback_value = "ACTIVE_SCENE", True
        target.data_path = path
