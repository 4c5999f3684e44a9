"""The Value Noise tab: this folder's menus, and its panels in the order of `bl_order`."""

from ..discovery import classes

# Blender needs a parent to be registered before its sub-panels.
CLASSES = classes(__name__, "VALUENOISE_MT_") + sorted(
    classes(__name__, "VALUENOISE_PT_"),
    key=lambda panel: (hasattr(panel, "bl_parent_id"), getattr(panel, "bl_order", 0)),
)
