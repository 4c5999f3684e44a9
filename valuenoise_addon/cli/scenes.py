"""The formats that only Blender can write."""

from pathlib import Path

from .. import register, unregister
from ..blender import scene_files
from ..core import Terrain


def save_scene(terrain: Terrain, path: Path) -> None:
    """Write a .blend or .glb file."""
    register()
    try:
        scene_files.save(terrain, path)
    finally:
        unregister()  # bpy can hang at exit while classes are registered
