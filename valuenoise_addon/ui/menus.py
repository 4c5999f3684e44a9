"""Entries in Blender's own menus."""

import bpy
from bpy.types import Context, Menu

from ..blender.guards import present
from ..blender.nodes.noise import TREES
from . import active, draw


def _mesh(menu: Menu, context: Context) -> None:
    preset = active.sidebar(context).terrain
    draw.button(present(menu.layout), "add_terrain", "Terrain", "RNDCURVE", preset=preset)
    present(menu.layout).operator_menu_enum("valuenoise.add_tree", "species", text="Tree")


def _curve(menu: Menu, context: Context) -> None:
    present(menu.layout).operator("valuenoise.add_profile", text="Noise Profile", icon="RNDCURVE")


def _node(menu: Menu, context: Context) -> None:
    if getattr(context.space_data, "tree_type", "") in TREES:
        present(menu.layout).operator_context = "INVOKE_REGION_WIN"
        draw.button(present(menu.layout), "add_noise_node", "Value Noise", "RNDCURVE", fast=True)


def _export(menu: Menu, context: Context) -> None:
    present(menu.layout).operator("valuenoise.export_terrain", text="Value Noise Terrain")


def _import(menu: Menu, context: Context) -> None:
    draw.button(present(menu.layout), "import_heightmap", "Value Noise Heightmap")


def _object(menu: Menu, context: Context) -> None:
    draw.button(present(menu.layout), "erode")


_ENTRIES = {
    "VIEW3D_MT_object": _object,
    "TOPBAR_MT_file_import": _import,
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
