"""Prepares materials that have no active stand-in for Blender's glTF exporter."""

import bpy

from . import stand_in


def before_gltf() -> None:
    """Give a temporary stand-in to each material that would freeze the export.

    These are the user's own with a Value Noise node, linked ones, and ours after a click on a
    renderer's output, which makes that the active one.
    """
    after_gltf()  # an export that failed never got that far
    for material in bpy.data.materials:
        if material.node_tree and stand_in.is_needed(material.node_tree):
            stand_in.activate(material.node_tree)


def after_gltf() -> None:
    """Remove the temporary stand-ins."""
    for material in bpy.data.materials:
        if material.node_tree:
            stand_in.restore(material.node_tree)
