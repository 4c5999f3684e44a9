"""Value Noise: terrain, images and materials. Importing this package does not import bpy."""


def register() -> None:
    """Add the properties, operators and panels to Blender."""
    from . import ui

    ui.register()


def unregister() -> None:
    """Remove all that `register` added."""
    from . import ui

    ui.unregister()
