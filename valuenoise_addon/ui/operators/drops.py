"""Heightmap files that are dropped on the 3D Viewport.

Blender asks a handler only about a file's ending. So pictures are ours only over our own sidebar,
and anywhere else they do what they do without the add-on.
"""

import bpy
from bpy.types import Context

from ...core.surveys.readers import PICTURES, SUFFIXES
from .. import active
from .sources import VALUENOISE_OT_import_heightmap


def _is_over_our_sidebar(context: Context) -> bool:
    region = context.region
    return bool(
        region and region.type == "UI" and str(region.active_panel_category) == "Value Noise"
    )


class VALUENOISE_FH_heightmap(bpy.types.FileHandler):
    bl_label = "Value Noise Heightmap"
    bl_import_operator = VALUENOISE_OT_import_heightmap.bl_idname
    bl_file_extensions = ";".join(suffix for suffix in SUFFIXES if suffix not in PICTURES)

    @classmethod
    def poll_drop(cls, context: Context | None) -> bool:
        return bool(context and active.viewport(context) and not _is_over_our_sidebar(context))


class VALUENOISE_FH_heightmap_or_picture(bpy.types.FileHandler):
    bl_label = "Value Noise Heightmap"
    bl_import_operator = VALUENOISE_OT_import_heightmap.bl_idname
    bl_file_extensions = ";".join(SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context | None) -> bool:
        return bool(context and active.viewport(context) and _is_over_our_sidebar(context))


register, unregister = bpy.utils.register_classes_factory(
    (VALUENOISE_FH_heightmap, VALUENOISE_FH_heightmap_or_picture)
)
