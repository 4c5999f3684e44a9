"""The Value Noise tab, in the 3D Viewport, the Image Editor and the node editors."""

from . import terrain, textures, tools

CLASSES = tuple(
    cls
    for module in (terrain, textures, tools)
    for name, cls in vars(module).items()
    if name.startswith("VALUENOISE_PT_")
)
