"""The meshes for games: light, valid, and like the plants and the water that they stand for."""

from pathlib import Path

import glb_files
import numpy as np
import pytest
from importers import IMPORTERS

from valuenoise_addon.core import Guide, Terrain, export_terrain
from valuenoise_addon.core.export import level, plan
from valuenoise_addon.core.export.meshes.catalogue import Prop, props_of
from valuenoise_addon.core.export.meshes.drawing import GUTTER, Facets, draw
from valuenoise_addon.core.plants.grower import grow
from valuenoise_addon.core.plants.species import SPECIES
from valuenoise_addon.core.terrain.cover.biomes import BIOMES

LAKES = Terrain.preset("lakeland", seed=2, resolution=257, gullies=0)
SPOTS = np.random.default_rng(0).dirichlet((1, 1, 1), 300)


@pytest.fixture
def only(folder, monkeypatch):
    """Export with only some of the plants' meshes, since each takes half a second."""

    def export(props, terrain, path="a", **options):
        monkeypatch.setattr(plan, "props_of", lambda _: props)
        return export_terrain(terrain, path, meshes=True, **options)

    return export


def shown(parts):
    """Points where some parts are not cut out, their colours, and the area that each stands for."""
    found = []
    for part in parts:
        points, pixels = part.at(SPOTS)
        areas = np.linalg.norm(np.cross(*np.diff(part.corners, axis=1).swapaxes(0, 1)), axis=1)
        solid = pixels[..., 3] > 127
        found.append((points[solid], pixels[solid], areas[np.nonzero(solid)[0]]))
    return [np.concatenate(each) for each in zip(*found, strict=True)]


def test_the_nearest_triangle_is_drawn_on_the_pixels_that_it_covers():
    square = [[(0, 0, 0), (1, 0, 0), (1, 1, 0)], [(0, 0, 0), (1, 1, 0), (0, 1, 0)]]
    facets = Facets(np.array([[(0, 0, 1), (0.5, 0, 1), (0, 1, 1)], *square]), np.eye(3)[[0, 1, 1]])
    pixels = draw(facets, 40 + 2 * GUTTER, 20 + 2 * GUTTER).pixels
    y, x = (np.mgrid[20:0:-1, 1:41] - 0.5) / np.array([20, 40])[:, None, None]
    assert pixels[..., 3].sum() == 800
    assert ((pixels[GUTTER:-GUTTER, GUTTER:-GUTTER, 0] > 0) == (2 * x + y < 1)).all()


@pytest.mark.parametrize("biome", BIOMES)
def test_a_biomes_meshes_fit_in_terrain3d(biome):
    assert 6 < len(props_of(LAKES.replace(biome=biome))) < 32  # it starts with one of its 32


@pytest.mark.slow
def test_every_species_is_light_and_keeps_its_shape_at_every_level(only):
    props = [Prop(name, "mature") for name in SPECIES] + [
        Prop("birch", "dead"),
        Prop("palm", "dead"),
    ]
    only(props, Terrain(resolution=3))
    for prop in props:
        levels = glb_files.read(f"a_{prop.name}.glb")
        assert list(levels) == [f"{prop.name}_LOD{n}" for n in range(3)]
        counts = [sum(len(part.corners) for part in parts) for parts in levels.values()]
        assert (np.array(counts) <= (4000, 500, 30)).all(), prop
        seats, sizes = grow(prop.species, prop.form).seats.place, []
        for parts in levels.values():
            up, (x, _, z) = shown(parts)[0][:, 1], shown(parts[1:])[0].T  # the crown's width
            assert up.min() < 0, f"{prop} must reach into a slope"
            assert up.max() == pytest.approx(prop.height, rel=0.2), prop
            sizes.append(np.percentile(np.hypot(x, z), 99))
        assert min(sizes) > 0.75 * max(sizes), prop
        assert min(sizes) > 0.8 * np.percentile(np.hypot(*seats.T[:2]), 90), prop
    assert not glb_files.problems(sorted(Path().glob("*.glb")))


@pytest.mark.slow
def test_leaves_follow_the_season(only):
    found = {}
    for season in ("summer", "autumn", "winter"):
        only([Prop("beech", "mature")], LAKES.replace(season=season, lakes=0, streams=0, amount=0))
        _, pixels, areas = shown(glb_files.read("a_beech.glb")["beech_LOD0"][1:])
        red, green, *_ = pixels.mean(axis=0)
        found[season] = red / green, areas.sum()
    assert found["summer"][0] < 0.9 < 1.1 < found["autumn"][0]
    assert found["winter"][1] < found["summer"][1] / 3


@pytest.mark.slow
def test_rocks_and_water_are_valid_and_the_same_each_time(only):
    rocks = [prop for prop in props_of(LAKES) if prop.species == "rock"]
    coast = LAKES.replace(sea_level=0.1, resolution=129)
    reports = [only(rocks, coast, f"{folder}/a", engine="unity") for folder in "ab"]
    only([], Terrain(sea_level=0.001, resolution=9), "dry", region=(0.4, 0.4, 0.41, 0.41))
    assert not glb_files.read("dry_water.glb")
    assert list(glb_files.read("a/a_water.glb")) == ["Sea", "Lakes", "Rivers"]
    assert sorted(reports[0]["meshes"]) == sorted(path.name for path in Path("a").glob("*.glb"))
    for name in reports[0]["meshes"]:
        assert Path("a", name).read_bytes() == Path("b", name).read_bytes()
    for parts in glb_files.read("a/a_rock_1.glb").values():
        (part,) = parts
        assert ((part.corners * part.normals).sum(axis=-1) > 0).mean() > 0.95
    assert not glb_files.problems([*Path("a").glob("*.glb"), "dry_water.glb"])


def test_dry_land_has_no_water_file(only):
    assert "meshes" not in only([], Terrain(resolution=3))
    assert not list(Path().glob("*.glb"))


def surface(parts, importer):
    """The water's triangles in metres east, north and up, as an engine imports them."""
    x, y, z = np.concatenate([part.corners for part in parts]).astype(float).T
    return np.array(importer.east_north_up(*importer.from_gltf(x, y, z))).T


def water_on(ground, triangles):
    """The highest water over each vertex of the ground, or NaN."""
    top = np.full(ground.heights.shape, np.nan)
    for corners in triangles:
        (west, south, _), (east, north, _) = corners.min(axis=0) - 0.01, corners.max(axis=0) + 0.01
        rows, columns = (
            np.searchsorted(ground.north, (south, north)),
            np.searchsorted(ground.east, (west, east)),
        )
        box = np.s_[rows[0] : rows[1], columns[0] : columns[1]]
        places = np.dstack(np.meshgrid(ground.east[box[1]], ground.north[box[0]])) - corners[0, :2]
        shares = places @ np.linalg.pinv(corners[1:, :2] - corners[0, :2])
        inside = (shares.min(axis=-1) > -1e-3) & (shares.sum(axis=-1) < 1.001)
        z = corners[0, 2] + shares @ (corners[1:, 2] - corners[0, 2])
        top[box] = np.fmax(top[box], np.where(inside, z, np.nan))
    return top


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "side", "tiles", "region", "finest"),
    [
        ("unreal", 253, 1, None, 1025),
        ("unity", 129, 2, None, 1025),
        ("unity_toolbox", 256, 1, None, 1025),
        ("godot", 256, 1, (0.1, 0.2, 0.7, 0.8), 1025),
        ("godot", 512, 1, None, 200),
    ],
)
def test_the_water_lies_where_the_land_is_flooded(
    only, monkeypatch, engine, side, tiles, region, finest
):
    monkeypatch.setattr(level, "WATER_SAMPLES", finest)
    terrain = LAKES.replace(sea_level=0.05, guides=[Guide("lake", [(900, -700, 500)], 300)])
    options = {"resolution": side, "tiles_x": tiles, "tiles_y": tiles, "region": region}
    numbers = only([], terrain, engine=engine, **options)["import"]
    first = min(path for path in Path().glob("a*") if path.suffix not in (".json", ".glb"))
    ground, meshes = IMPORTERS[engine].load(first, numbers), glb_files.read("a_water.glb")
    triangles = surface([part for parts in meshes.values() for part in parts], IMPORTERS[engine])
    assert len(triangles) < 5000
    normals = np.cross(*np.diff(triangles, axis=1).swapaxes(0, 1))
    assert (normals[:, 2] >= 0).mean() > 0.99
    assert (
        ground.east[0] - 0.01
        < triangles[..., 0].min()
        < triangles[..., 0].max()
        < ground.east[-1] + 0.01
    )
    land = terrain.replace(resolution=len(ground.east)).build(region)
    depth = np.nan_to_num(water_on(ground, triangles) - ground.heights).clip(0)
    expected = np.nan_to_num(land.water - land.heights)
    assert 0.02 < (expected > 0).mean() < 0.6
    wrong = abs(depth - expected) > 1
    assert wrong.sum() < 0.02 * (expected > 0).sum()
