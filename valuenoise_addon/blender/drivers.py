"""Drivers that only copy values, and so need no Python."""

from bpy.types import FCurve

from .guards import present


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
