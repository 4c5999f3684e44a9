"""Entries in Blender's own menus."""

from typing import Any

import bpy

from ..blender.nodes.noise import TREES


def _mesh(menu: Any, context: Any) -> None:
    menu.layout.operator("valuenoise.add_terrain", text="Terrain", icon="RNDCURVE")


def _curve(menu: Any, context: Any) -> None:
    menu.layout.operator("valuenoise.add_profile", text="Noise Profile", icon="RNDCURVE")


def _node(menu: Any, context: Any) -> None:
    if context.space_data.tree_type in TREES:
        menu.layout.operator_context = "INVOKE_REGION_WIN"
        menu.layout.operator("valuenoise.add_noise_node", text="Value Noise", icon="RNDCURVE")


def _export(menu: Any, context: Any) -> None:
    menu.layout.operator("valuenoise.export_terrain", text="Value Noise Terrain")


_ENTRIES = {
    "VIEW3D_MT_mesh_add": _mesh,
    "VIEW3D_MT_curve_add": _curve,
    "NODE_MT_add": _node,
    "TOPBAR_MT_file_export": _export,
}


def register() -> None:
    """Add the entries."""
    for menu, entry in _ENTRIES.items():
        getattr(bpy.types, menu).append(entry)


def unregister() -> None:
    """Remove the entries."""
    for menu, entry in _ENTRIES.items():
        getattr(bpy.types, menu).remove(entry)
