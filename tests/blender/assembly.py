"""Puts a level together from an export's files and numbers alone, as an engine would.

It uses nothing of the add-on's. Blender's x, y and z are the level's east, north and up, in metres.
"""

import csv
import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import bpy
import numpy as np
from importers import IMPORTERS, Imported
from mathutils import Matrix, Vector


@dataclass
class Level:
    land: Imported
    ground: bpy.types.Object
    water: list[bpy.types.Object]
    feet: np.ndarray
    names: np.ndarray
    roots: np.ndarray
    marks: np.ndarray
    """For each plant: its place, its mesh, how far that goes on below, and the way to a vertex."""

    @property
    def centre(self):
        return np.array([self.land.east[[0, -1]].mean(), self.land.north[[0, -1]].mean(), 0])


def assemble(heights, detail=lambda place: 1):
    """From a lone file of heights. `detail` picks the level of the plant at a place."""
    heights = Path(heights).resolve()
    (notes,) = heights.parent.glob("*.import.json")
    report = json.loads(notes.read_text())
    engine = IMPORTERS[report["engine"]]
    land = engine.load(heights, report["import"])
    files = {name.split("_", 1)[1][:-4]: notes.with_name(name) for name in report["meshes"]}
    water = [_add(mesh) for mesh in _meshes(files.pop("water"))]
    for obj in water:
        obj.matrix_basis = _matrix(engine)
    (table,), groups = heights.parent.glob("*_species*.csv"), defaultdict(list)
    for row in csv.DictReader(table.read_text().splitlines()):
        *place, turn, scale = (float(row[name]) for name in ("x", "y", "z", "turn", "scale"))
        matrix = _matrix(engine, place, np.radians(turn), scale)
        groups[row["mesh"], detail(matrix.translation)].append(matrix)
    meshes = {name: _meshes(files[name]) for name in {name for name, _ in groups}}
    for (name, level), matrices in groups.items():
        _repeat(meshes[name][level], matrices)
    plants = np.array([matrix for matrices in groups.values() for matrix in matrices])
    names = np.array([name for (name, _), group in groups.items() for _ in group])
    points = {name: np.array([v.co for v in levels[0].vertices]) for name, levels in meshes.items()}
    lowest = {name: each[:, 2].min() for name, each in points.items()}
    roots = -plants[:, 2, 2] * [lowest[name] for name in names]
    marks = np.einsum("pij,pj->pi", plants[:, :3, :3], [points[name][0] for name in names])
    ground = _ground(land, *heights.parent.glob("*_color*.png"))
    return Level(land, ground, water, plants[:, :3, 3], names, roots, marks)


def _meshes(path):
    before = set(bpy.data.meshes)
    bpy.ops.import_scene.gltf(filepath=str(path))
    bpy.data.batch_remove(bpy.context.selected_objects)
    return sorted(set(bpy.data.meshes) - before, key=lambda mesh: mesh.name)


def _matrix(engine, place=(0, 0, 0), turn=0, scale=1):
    x, y, z = np.eye(3) * scale
    in_engine = engine.turned(*engine.from_gltf(x, z, -y), turn)  # undoing Blender's own import
    matrix = np.column_stack([engine.east_north_up(*in_engine), engine.east_north_up(*place)])
    return Matrix([*matrix, (0, 0, 0, 1)])


def _repeat(mesh, matrices):
    """Instance a mesh on small faces, each of which has a matrix's place, turn and scale."""
    matrices = np.array(matrices)
    assert (np.linalg.det(matrices) > 0).all(), "a mirrored mesh"
    square = np.array([(-1, -1, 0, 2), (1, -1, 0, 2), (1, 1, 0, 2), (-1, 1, 0, 2)]) / 2
    corners = np.einsum("mij,cj->mci", matrices[:, :3], square).reshape(-1, 3)
    faces = bpy.data.meshes.new("Places")
    faces.from_pydata(corners, [], np.arange(len(corners)).reshape(-1, 4).tolist())
    _add(mesh).parent = parent = _add(faces)
    parent.instance_type, parent.use_instance_faces_scale = "FACES", True
    parent.show_instancer_for_render = False


def _ground(land, colors):
    rows, columns = land.heights.shape
    points = np.dstack([*np.meshgrid(land.east, land.north), land.heights]).reshape(-1, 3)
    first = np.arange(len(points)).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    quads = first + np.array([0, 1, columns + 1, columns])
    mesh = bpy.data.meshes.new("Ground")
    mesh.from_pydata(points, [], quads.tolist(), shade_flat=False)
    uvs = (np.dstack([quads % columns, quads // columns]) + 0.5) / (columns, rows)
    mesh.uv_layers.new().data.foreach_set("uv", uvs.astype(np.float32).ravel())
    material = bpy.data.materials.new("Ground")
    if not material.node_tree:
        material.use_nodes = True
    tree = material.node_tree
    texture, shader = tree.nodes.new("ShaderNodeTexImage"), tree.nodes["Principled BSDF"]
    texture.image = bpy.data.images.load(str(colors))
    texture.image.alpha_mode = "NONE"
    tree.links.new(texture.outputs[0], shader.inputs["Base Color"])
    shader.inputs["Specular IOR Level"].default_value = 0
    mesh.materials.append(material)
    return _add(mesh)


def _add(data):
    obj = bpy.data.objects.new(data.name, data)
    bpy.context.scene.collection.objects.link(obj)
    return obj


def shoot(eye, target, size, path, samples=4, lens=35):
    """Render the scene under a plain sun and sky, the same for a terrain and for its level."""
    scene = bpy.context.scene
    scene.camera = camera = _add(bpy.data.cameras.new("Camera"))
    camera.location, camera.data.clip_end, camera.data.lens = eye, 1e5, lens
    camera.rotation_euler = Vector(np.subtract(target, eye)).to_track_quat("-Z", "Y").to_euler()
    sun = _add(bpy.data.lights.new("Sun", "SUN"))
    sun.data.energy, sun.rotation_euler = 4, (0.9, 0, -0.7)
    scene.world = world = bpy.data.worlds.new("Sky")
    if not world.node_tree:
        world.use_nodes = True
    world.node_tree.nodes["Background"].inputs[0].default_value = (0.35, 0.5, 0.75, 1)
    scene.render.engine, scene.view_settings.view_transform = "CYCLES", "Standard"
    scene.cycles.samples, scene.cycles.use_denoising = samples, False
    scene.cycles.transparent_max_bounces = 64
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.render.filepath = str(Path(path).resolve())
    bpy.ops.render.render(write_still=True)
