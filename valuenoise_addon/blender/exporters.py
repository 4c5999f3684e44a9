"""Readies for Blender's own exporters the materials that were not made with a stand-in."""

import bpy

from . import stand_in


def before_gltf() -> None:
    """Lend a stand-in to each material that would freeze the export.

    These are the user's own with a Value Noise node, linked ones, and ours after a click on a
    renderer's output, which makes that the active one.
    """
    after_gltf()  # an export that failed never got that far
    for material in bpy.data.materials:
        if material.node_tree and stand_in.is_needed(material.node_tree):
            stand_in.lend(material.node_tree)


def after_gltf() -> None:
    """Take those back."""
    for material in bpy.data.materials:
        if material.node_tree:
            stand_in.take_back(material.node_tree)
