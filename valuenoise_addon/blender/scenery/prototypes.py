"""The plants and rocks that a forest is made of, as a collection that lies in no scene."""

from typing import cast

import bpy
import numpy as np
from bpy.types import Collection, Material, Mesh

from ...core.scenery.shapes import VARIANTS, StockMesh, shapes
from ...core.settings.kinds import RGB
from ...core.terrain.cover.biomes import Biome
from ...core.terrain.rings.patch import POSITION, Patch
from .. import grid, shading
from ..colors import to_working
from ..guards import present
from ..nodes.air import hazed
from ..nodes.builder import Node, find, lay_out, of_kind
from ..terrain import patches

_MARK = "valuenoise_plants"

TRANSLUCENCY = 0.25
"""The share of light that foliage lets through, which makes it glow against the sun."""


def new_prototypes(biome: Biome, stone: RGB) -> Collection:
    """All the shapes. Their names sort as `shapes` gives them, for nodes pick them by number."""
    collection = bpy.data.collections.new("Plants")
    for number, (kind, distance, shape) in enumerate(shapes(biome, stone)):
        name = f"{number:02} {kind.title()} {number % VARIANTS + 1}, {distance}"
        mesh = _mesh(name, shape)
        mesh.materials.append(_material("Stone" if kind == "rock" else "Foliage"))
        collection.objects.link(bpy.data.objects.new(name, mesh))
    return collection


def discard(collection: Collection) -> None:
    """Delete the collection and its members, but for any that the user has put in a scene."""
    members = [obj for obj in collection.objects if len(obj.users_collection) == 1]
    meshes = [obj.data for obj in members if obj.data and obj.data.users == 1]
    bpy.data.batch_remove([collection, *members, *meshes])


def _mesh(name: str, shape: StockMesh) -> Mesh:
    mesh, corners = bpy.data.meshes.new(name), shape.corners.reshape(-1, 3)
    colors = np.column_stack([shape.colors.reshape(-1, 3), np.ones(len(corners))])
    faces = np.arange(len(corners), dtype=np.int32).reshape(-1, 3)[:, [0, 1, 2, 2]]
    fields = {POSITION: corners, grid.COLOR: to_working(colors)}
    patches.fill(mesh, Patch({key: fields[key].T.astype("f") for key in fields}, faces))
    mesh.shade_flat()
    return mesh


def _material(name: str) -> Material:
    """One material serves all foliage and one all stone, since the colours are on the meshes."""
    for found in bpy.data.materials:
        if found.get(_MARK) == name and not found.library:
            return found
    return _new_material(name)


def _new_material(name: str) -> Material:
    material, graph, principled = shading.new_material(name)
    shade = graph.mad(graph.add("ObjectInfo")["Random"], 0.7, 0.65)
    color = graph.add("VertexColor", layer_name=grid.COLOR)["Color"] * shade
    shader = Node(principled)[0]
    if name == "Foliage":
        glow = graph.add("BsdfTranslucent", color * (1.7, 1.7, 0.8))[0]
        shader = graph.add("MixShader", TRANSLUCENCY, shader, glow)[0]
    for key, value in {"Base Color": color, "Roughness": 0.8, "Specular IOR Level": 0}.items():
        graph.feed(find(principled.inputs, key), value)
    output = present(of_kind(graph.tree, "ShaderNodeOutputMaterial"))
    graph.feed(find(output.inputs, "Surface"), hazed(material, graph, shader))
    lay_out(graph.tree)
    shading.add_stand_in(material, attribute=grid.COLOR)
    average = (0.04, 0.09, 0.025) if name == "Foliage" else (0.2, 0.19, 0.18)
    shading.set_average(material, {"Base Color": average, "Roughness": 0.8})
    material[_MARK] = name
    return cast(Material, material)
