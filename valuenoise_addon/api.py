"""What scripts call inside Blender. Bad input raises `ValueNoiseError` and changes nothing."""

from pathlib import Path
from typing import Any, TypeVar

import bpy

from .blender import export, rebuild
from .blender.guards import present
from .blender.nodes import noise as noise_nodes
from .blender.terrain import mesh as terrains
from .blender.textures import image, material
from .core import Material, Noise, Picture, Terrain
from .core.errors import refusal
from .core.export import Export
from .core.settings import title
from .core.settings.kinds import Flag
from .core.steps import finish

__all__ = [
    "add_image",
    "add_material",
    "add_noise_node",
    "add_terrain",
    "export_terrain",
    "settings",
    "update",
]
_T = TypeVar("_T")


def _checked(name: str, value: _T, kind: type) -> _T:
    if not isinstance(value, kind):
        raise refusal(name, value, f"it must be a {kind.__name__}")
    return value


def add_terrain(
    terrain: Terrain, collection: bpy.types.Collection | None = None
) -> bpy.types.Object:
    """Add a terrain at the origin, to the given collection or the active one."""
    home = present(collection or bpy.context.collection)
    return terrains.add_terrain(_checked("terrain", terrain, Terrain), home)


def add_image(
    noise: Noise, width: int = 1024, height: int = 1024, *, ramp: object = None, **changes: object
) -> bpy.types.Image:
    """Add a packed image: grey data, or colour through a `ramp`. `changes` are `Picture`'s."""
    colors = {} if ramp is None else {"colored": True, "ramp": ramp}
    picture = Picture(noise, width, height).replace(**{**colors, **changes})
    return image.add_image(picture, title(picture.noise.pattern))


def add_material(preset: str | Material = "marble", **changes: object) -> bpy.types.Material:
    """Add a material, from a preset's name or a `Material`, with any setting changed."""
    if isinstance(preset, Material):
        return material.add_material(preset.replace(**changes), title(preset.look))
    return material.add_material(Material.preset(preset, **changes), title(preset))


def add_noise_node(tree: bpy.types.NodeTree, noise: Noise) -> bpy.types.Node:
    """Add a Value Noise node to a shader or geometry tree: "Vector" in, "Value" out."""
    return noise_nodes.add_noise_node(tree, _checked("noise", noise, Noise))


def settings(data: bpy.types.ID) -> Terrain | Picture | Material:
    """The settings of a terrain, an image or a material that this add-on made."""
    return rebuild.wanted(rebuild.owner(data))


def update(data: bpy.types.ID, *, discard_edits: bool = False) -> None:
    """Rebuild from the settings, at once. Sculpting or paint is only lost with `discard_edits`."""
    rebuild.update(rebuild.with_guides(rebuild.owner(data)), discard_edits)


def export_terrain(obj: bpy.types.Object, path: str | Path, **options: object) -> dict[str, Any]:
    """Write a terrain object as `core.export_terrain` does, with any sculpting.

    With the option `as_shown=True`, its modifiers and its transform count too.
    """
    as_shown = Flag().check("as_shown", options.pop("as_shown", False))
    rebuild.owner(_checked("obj", obj, bpy.types.Object))
    return finish(export.begin(obj, str(path), Export().replace(**options), as_shown))
