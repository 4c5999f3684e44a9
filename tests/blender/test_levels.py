"""A level that is put together from an export alone is the place that Blender shows."""

import csv
from pathlib import Path

import bpy
import glb_files
import numpy as np
import pytest
from assembly import assemble, shoot
from bl_ext.user_default.valuenoise.core.export import plan
from bl_ext.user_default.valuenoise.core.plants.designs import DESIGNS
from helpers import api, column, core, ops, select, vertices, water_of
from mathutils import Vector
from mathutils.bvhtree import BVHTree
from PIL import Image
from scenery_helpers import dressed, part, plants

LAKE = core.Terrain.preset(
    "lakeland", seed=5, size=1000, height=150, resolution=129, gullies=0, biome="boreal"
).replace(sea_level=0.1, guides=[core.Guide("lake", [(250, 200, 70)], 110)])
EYE, TARGET = np.array([120, -150, 130]), np.array([-50, 60, 0])
FILES = {"unreal": "a.png", "unity": "a.raw", "unity_toolbox": "a_00_00.raw", "godot": "a.exr"}
DOWN = Vector((0, 0, -1))


def surface(*objects):
    """Gives the height of the highest of some objects at any places, or NaN."""
    bpy.context.view_layer.update()
    trees = [
        BVHTree.FromPolygons(
            [obj.matrix_world @ vertex.co for vertex in obj.data.vertices],
            [face.vertices for face in obj.data.polygons],
        )
        for obj in objects
    ]

    def heights(places):
        hits = ([tree.ray_cast((x, y, 1e3), DOWN)[0] for tree in trees] for x, y in places[:, :2])
        return np.array([max((hit.z for hit in each if hit), default=np.nan) for each in hits])

    return heights


def picture(centre=0):
    """A render in blocks of six pixels, which hides the leaves but not the woods."""
    shoot(EYE + centre, TARGET + centre, (96, 54), "shot.png", lens=24)
    return np.array(Image.open("shot.png").convert("RGB").reduce(6), float)


def test_a_level_for_each_engine_is_the_same_place():
    land = dressed("forest", settings=LAKE, resolution=257)
    for engine in FILES:
        options = {"plants": True, "meshes": True, "maps": {"COLOR"}}
        ops.export_terrain(filepath=f"{engine}/a", engine=engine.upper(), **options)
    forest, shown = plants(land), picture()
    spots = np.random.default_rng(0).uniform(-480, 480, (3000, 2))
    depths = surface(water_of(land))(spots) - surface(land)(spots)
    assert min((depths > 1).sum(), (~(depths > 0)).sum()) > 300
    unturned = {}
    for engine, file in FILES.items():
        bpy.ops.wm.read_homefile(use_empty=True)
        level = assemble(Path(engine, file))
        ground, feet = surface(level.ground), level.feet
        assert len(feet) == len(forest.x) > 3000

        gaps = feet[:, 2] - ground(feet)
        assert np.median(abs(gaps)) < 0.05, engine
        # The Toolbox levels the last cells of its north and east edges.
        own = (feet[:, :2] < 980).all(axis=1) | (engine != "unity_toolbox")
        assert (gaps < level.roots)[own].all(), engine

        some = np.arange(0, len(feet), 100)
        offsets = (feet[some] - level.centre)[:, None, :2] - np.column_stack([forest.x, forest.y])
        misses = np.linalg.norm(offsets, axis=-1)
        assert misses.min(axis=1).max() < 0.01, engine
        which = misses.argmin(axis=1)
        # One vertex of each mesh tells that it is turned as in Blender, and not mirrored.
        marks = (level.marks[some] @ (1, 1j, 0)) * np.exp(-1j * forest.turn[which])
        for name, mark, size in zip(level.names[some], marks, level.roots[some], strict=True):
            assert abs(mark / size - unturned.setdefault(name, mark / size)) < 0.02 * abs(
                mark / size
            ), engine

        places = spots + level.centre[:2]
        found = surface(*level.water)(places) - ground(places)
        assert (found[depths > 1] > 0).mean() > 0.99, engine
        assert (found[~(depths > -1)] > 0.5).mean() < 0.01, engine

        rebuilt = picture(level.centre)
        likeness = [
            np.corrcoef(shown.ravel(), each.ravel())[0, 1] for each in (rebuilt, rebuilt[:, ::-1])
        ]
        assert likeness[0] > 0.95 > likeness[1] + 0.1, engine
        assert abs(shown - rebuilt).mean() < 10, engine


def species(path):
    rows = csv.DictReader(Path(path).read_text().splitlines())
    return {
        (round(float(row["x"]), 1), round(float(row["y"]), 1)): (row["species"], row["form"])
        for row in rows
    }


def test_each_plant_is_listed_as_the_species_that_blender_shows():
    land = dressed("forest", settings=LAKE.replace(biome="mountain"))
    ops.export_terrain(filepath="here.npy", plants=True)
    core.export_terrain(api.settings(land), "there.npy", plants=True)
    forest = part(land, "forest")
    held = forest["valuenoise_designs"]
    designs = [
        DESIGNS[held[int(n)]] for n in column(forest.data.attributes["member"].data, "value")
    ]
    shown = {
        (round(x, 1), round(y, 1)): (each.species, each.form)
        if hasattr(each, "form")
        else ("rock", str(each.shape + 1))
        for (x, y, _), each in zip(vertices(forest).tolist(), designs, strict=True)
    }
    for name in ("here", "there"):
        listed = species(f"{name}_species.csv")
        both = listed.keys() & shown.keys()
        assert len(both) > 3000
        assert len({listed[place] for place in both}) > 20
        assert np.mean([listed[place] == shown[place] for place in both]) > 0.998, name


@pytest.mark.versions
@pytest.mark.parametrize("applied", [True, False])
def test_the_water_of_an_edited_terrain_is_where_blender_shows_it(monkeypatch, applied):
    monkeypatch.setattr(plan, "props_of", lambda _: [])
    land = api.add_terrain(LAKE)
    select(land)
    land.location, land.rotation_euler.z, land.scale = (300, -80, 25), np.pi / 2, (-2, 2, 1.5)
    if applied:
        bpy.ops.object.transform_apply()
    ops.export_terrain(filepath="a.npy", meshes=True, as_shown=not applied)
    spots = np.random.default_rng(0).uniform(-950, 950, (2000, 2))
    floor, expected = (surface(obj)(spots + np.array([300, -80])) for obj in (land, water_of(land)))
    assert (expected > floor + 1).sum() > 200
    assert "Sea Height: 47.5" in bpy.context.window_manager.valuenoise.exported
    assert list(glb_files.read("a_water.glb")) == ["Sea", "Lakes", "Rivers"]
    bpy.ops.import_scene.gltf(filepath="a_water.glb")
    found = surface(*bpy.context.selected_objects)(spots)
    assert (abs(np.fmax(found, floor) - np.fmax(expected, floor)) < 0.3).mean() > 0.99
