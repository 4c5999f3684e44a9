"""The operators, `bpy.ops.valuenoise.*`."""

from . import curves, data, files, meshes, motion, terrain, textures

CLASSES = tuple(
    cls
    for module in (terrain, textures, meshes, motion, curves, data, files)
    for name, cls in vars(module).items()
    if name.startswith("VALUENOISE_OT_")
)
