"""Lakes, rivers and the sea, in `Land.water` and as a mesh."""

import heapq
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sweeps import sweep

from valuenoise_addon.core import Guide, Heightmap, Terrain
from valuenoise_addon.core.raster import highest_near
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.cover.surface import color_map
from valuenoise_addon.core.terrain.stages import pipeline_of
from valuenoise_addon.core.terrain.water.lakes import DRAWDOWN
from valuenoise_addon.core.terrain.water.lowland import Lowland, read
from valuenoise_addon.core.terrain.water.mesh import water_mesh
from valuenoise_addon.core.terrain.water.waters import Waters
from valuenoise_addon.core.terrain.window import Grid, Window

STEPS = [(dy, dx) for dy in (-1, 0, 1) for dx in (-1, 0, 1) if dy or dx]
WET = Terrain.preset("alpine", size=5000, height=800, resolution=257, lakes=0.6, streams=0.6)
LANDS = {
    "alpine": WET,
    "terraced": Terrain.preset("canyon", resolution=257, lakes=0.4, streams=0.7),
    "coastal": WET.replace(sea_level=0.06),
    "seamless": WET.replace(seamless=True),
    "uneroded": Terrain.preset("fractal", resolution=257, lakes=0.7, streams=0.5),
}
built = cache(Terrain.build)


def waters(terrain):
    return finish(pipeline_of(terrain).prepare()).world.find(Waters)


def sheet(terrain):
    return finish(water_mesh(terrain, built(terrain).heights, waters(terrain)))


def beside(field):
    """Each sample's eight neighbours."""
    wide, (rows, columns) = np.pad(field, 1, "edge"), field.shape
    return np.array([wide[1 + dy :, 1 + dx :][:rows, :columns] for dy, dx in STEPS])


def pools(land):
    """Each level at which water stands still, with the number of samples that it covers."""
    still = land.water[(beside(land.water) == land.water).all(axis=0)]
    return {level: int((land.water == level).sum()) for level in np.unique(still)}


def bowls(*wanted, shape=(193, 257)):
    """A survey of a slope with 10 m cells, and bowls in it: (column, row, radius, depth)."""
    y, x = np.indices(shape)
    ground = 0.5 * x + 0.8 * np.abs(y - shape[0] // 2)
    for column, row, radius, depth in wanted:
        ground -= depth * np.maximum(1 - ((x - column) ** 2 + (y - row) ** 2) / radius**2, 0)
    return ground


def surveyed(ground, **changes):
    return Terrain.from_heightmap(Heightmap(ground, spacing=(10, 10)), resolution=257, **changes)


def flooded(heights):
    """The textbook's priority flood, inwards from the edge."""
    levels, queue = np.full(heights.shape, np.nan), []
    for cell in np.ndindex(heights.shape):
        if any(index in (0, count - 1) for index, count in zip(cell, heights.shape, strict=True)):
            levels[cell] = heights[cell]
            heapq.heappush(queue, (heights[cell], cell))
    while queue:
        level, (row, column) = heapq.heappop(queue)
        for cell in ((row + dy, column + dx) for dy, dx in STEPS):
            inside = 0 <= cell[0] < len(levels) and 0 <= cell[1] < levels.shape[1]
            if inside and np.isnan(levels[cell]):
                levels[cell] = max(level, heights[cell])
                heapq.heappush(queue, (levels[cell], cell))
    return levels


@pytest.mark.parametrize("levels", [4, 10**6])
def test_hollows_fill_as_a_priority_flood_fills_them_and_drain_step_by_step(levels):
    grid = Grid(64, aspect=0.6)
    heights = np.random.default_rng(1).integers(levels, size=grid.shape).astype("f") / levels
    lowland = Lowland.of(heights, grid)
    brim = lowland.brim(lowland.edge)
    assert_array_equal(brim, flooded(heights))
    receivers = lowland.drainage(brim, lowland.edge).receivers
    steps = np.subtract(np.divmod(receivers, brim.shape[1]), np.indices(brim.shape).reshape(2, -1))
    assert_array_equal(np.abs(steps).max(axis=0), ~lowland.edge.ravel())
    assert (brim.take(receivers) <= brim.ravel()).all()


def test_land_is_dry_unless_water_is_asked_for():
    land = Terrain.preset("fractal", resolution=33).build()
    assert np.isnan(land.water).all() and "water" not in land.masks


def test_the_sea_covers_just_what_lies_below_its_level():
    land = Terrain.preset("fractal", resolution=65, height=2, sea_level=0.5).build()
    assert_array_equal(land.water, np.where(land.heights < 1, 1, np.nan))
    assert 0.1 < land.masks["water"].mean() < 0.9


@pytest.mark.parametrize("name", LANDS)
def test_water_lies_above_its_bed_and_its_masks_agree(name):
    land = built(LANDS[name])
    covered = np.isfinite(land.water)
    assert land.water.dtype == np.float32 and covered.mean() > 0.02
    assert (land.water[covered] >= land.heights[covered]).all()
    assert_array_equal(land.masks["water"], covered)
    assert land.masks["wet"][covered].min() >= 0.5 >= land.masks["wet"][~covered].max()


def assert_held(land):
    """No dry sample lies lower than still water next to it."""
    for level in np.unique(land.water[np.isfinite(land.water)]):
        shore = (beside(land.water) == level).any(axis=0) & np.isnan(land.water)
        assert shore.any() and (land.heights[shore] >= level).all()


@pytest.mark.parametrize("name", LANDS)
def test_lakes_are_level_and_held_by_their_shores(name):
    land = built(LANDS[name].replace(streams=0))
    levels = np.unique(land.water[np.isfinite(land.water)])
    assert bool(LANDS[name].sea_level) < len(pools(land)) <= len(levels) < 20
    assert_held(land)


def test_fine_detail_does_not_drain_a_lake():
    terrain = WET.replace(streams=0, gullies=1)
    whole = built(terrain)
    level = max(pools(whole), key=pools(whole).get)
    shore = np.argwhere((whole.water == level) & np.isnan(beside(whole.water)).any(axis=0))
    for v, u in shore[:: len(shore) // 3] / 256:
        close = terrain.build(region=(u - 0.01, v - 0.01, u + 0.01, v + 0.01))
        assert list(pools(close)) == [level]
        assert_held(close)


def test_a_survey_fills_its_real_hollows_to_their_sills_and_leaves_its_pits_dry():
    ground = bowls((70, 96, 25, 60), (190, 96, 15, 50))
    ground += np.random.default_rng(2).uniform(-0.8, 0.8, ground.shape)
    dry = surveyed(ground).build()
    land, brim = surveyed(ground, lakes=1).build(), flooded(dry.heights)
    assert (brim > dry.heights).sum() > 1500 and len(pools(land)) == 2
    for column in (70, 190):
        sill = brim[96, column] - DRAWDOWN * np.ptp(ground)
        assert land.water[96, column] == pytest.approx(sill, abs=0.01)
    assert_allclose(land.heights, dry.heights, atol=0.1)
    assert list(pools(surveyed(ground, lakes=0.1).build())) == [land.water[96, 70]]


def test_a_surveyed_lake_is_filled_and_a_mesa_is_not():
    y, x = np.indices((193, 257))
    walls = 2 * np.maximum(np.hypot(x - 100, y - 96) - 30, 0)
    outlet = 4 * np.abs(y - 96) + 0.5 * np.minimum(x - 65, 0) + 100 * (x > 100)
    ground = 60.0 + np.minimum(walls, outlet)
    ground[np.hypot(x - 190, y - 150) < 15] = 300
    land = surveyed(ground, lakes=0.5).build()
    assert land.water[96, 100] + ground.min() == pytest.approx(60, abs=0.5)
    assert np.isnan(land.water[150, 190]) and len(pools(land)) == 1


@pytest.mark.parametrize("seed", sweep([1, 2, 3, 4], quick=[1]))
def test_lakeland_has_a_wide_inland_lake_and_rivers(seed):
    terrain = Terrain.preset("lakeland", seed=seed, resolution=257)
    land, reach = terrain.build(), round(400 / terrain.size * 256)
    level = max(pools(land), key=pools(land).get)
    disc = np.hypot(*np.ogrid[-reach : reach + 1, -reach : reach + 1]) <= reach
    squares = np.lib.stride_tricks.sliding_window_view(land.water == level, disc.shape)
    assert squares[::2, ::2][..., disc].all(axis=-1).any()
    assert (land.water > level).sum() > 100 and (land.water < level).sum() > 100


def test_more_lakes_and_more_streams_give_more_water():
    lakes = [len(pools(built(WET.replace(streams=0, lakes=n)))) for n in (0, 0.3, 1)]
    rivers = [built(WET.replace(lakes=0, streams=n)).masks["water"].sum() for n in (0.1, 0.5, 1)]
    assert 0 == lakes[0] < lakes[1] < lakes[2] and 0 < rivers[0] < rivers[1] < rivers[2]


@pytest.mark.parametrize("name", LANDS)
def test_rivers_fall_widen_and_bend_gently(name):
    rivers = waters(LANDS[name]).rivers
    pieces = np.flatnonzero(rivers.goes_on)
    assert len(pieces) > 300
    assert np.diff(rivers.level)[pieces].max() < 1e-12
    courses = np.split(rivers.half_width, np.flatnonzero(~rivers.goes_on) + 1)
    growth = [
        np.mean(widths[-30:]) / np.mean(widths[:30]) for widths in courses if len(widths) > 90
    ]
    assert np.median(growth) > 1.3 and min(growth) > 0.85
    heading = np.diff(rivers.places @ [1, 1j])
    bends = pieces[rivers.goes_on[pieces + 1] & (rivers.presence[pieces + 1] == 1)]
    assert np.percentile(np.abs(np.angle(heading[bends + 1] / heading[bends], deg=True)), 99) < 30


@pytest.mark.parametrize("name", LANDS)
def test_a_river_is_wet_all_along_and_its_water_never_rises(name):
    terrain = LANDS[name]
    land, rivers = built(terrain), waters(terrain).rivers
    inside = ((rivers.places >= 0) & (rivers.places <= 1)).all(axis=1) & (rivers.presence == 1)
    column, row = np.round(rivers.places[inside] * 256).astype(int).T
    assert np.isfinite(land.water[row, column]).mean() > 0.995
    level = np.full(len(inside), np.nan)
    level[inside] = land.water[row, column]
    rises = (level[4:] - level[:-4])[np.convolve(rivers.goes_on, np.ones(4), "valid")[:-1] == 4]
    assert np.nanpercentile(rises, 99.5) < 1e-4 * terrain.height


@pytest.mark.parametrize("name", ["alpine", "terraced", "coastal", "uneroded"])
def test_all_water_reaches_a_lake_the_sea_or_the_edge(name):
    land = built(LANDS[name])
    covered = np.isfinite(land.water)
    reached = np.isin(land.water, [level for level, size in pools(land).items() if size > 20])
    reached[[0, -1]] = reached[:, [0, -1]] = True
    while (grown := beside(reached & covered).any(axis=0) & covered & ~reached).any():
        reached |= grown
    assert (covered & ~reached).sum() < 0.001 * covered.sum()


def test_a_lake_has_an_inlet_and_an_outflow_however_few_the_streams():
    land = surveyed(bowls((150, 96, 25, 50)), lakes=0.3, streams=0.01).build()
    level = land.water[96, 150]
    assert np.nanmax(land.water[:, 185]) > level > np.nanmin(land.water[:, 110])
    assert np.isfinite(land.water[:, 0]).any()


def test_windows_agree_to_the_last_bit():
    terrain = WET.replace(resolution=129)
    v, u = np.argwhere(np.isfinite(built(WET).water[64:192, 64:192]))[0] // 4 / 64 + 0.25
    side = 1 / 32
    first = terrain.build(region=(u - side, v - side, u + side, v + side))
    second = terrain.build(region=(u - side / 2, v - side / 2, u + 1.5 * side, v + 1.5 * side))
    assert np.isfinite(first.water[32:, 32:]).any()
    for field in (lambda land: land.heights, lambda land: land.water, lambda n: n.masks["wet"]):
        assert_array_equal(field(first)[32:, 32:], field(second)[:-32, :-32])


def test_water_crosses_a_seam():
    land = built(LANDS["seamless"])
    assert np.isfinite(land.water[0]).any() or np.isfinite(land.water[:, 0]).any()
    for field in (land.water, land.heights):
        assert_array_equal(field[0], field[-1])
        assert_array_equal(field[:, 0], field[:, -1])


@pytest.mark.parametrize("name", LANDS)
def test_the_mesh_stays_on_the_land_and_ends_out_of_sight(name):
    terrain, mesh = LANDS[name], sheet(LANDS[name])
    half = terrain.size / 2
    assert np.abs(mesh.points[:, :2]).max() <= half * (1 + 1e-6)
    assert all(np.isfinite(values).all() for values in mesh.fields.values())
    edges = np.sort(np.stack([mesh.faces, np.roll(mesh.faces, 1, 1)], -1).reshape(-1, 2))
    edges, faces = np.unique(edges, axis=0, return_counts=True)
    rim = np.unique(edges[faces == 1])
    rim = rim[(np.abs(mesh.points[rim, :2]) < half * (1 - 1e-6)).all(axis=1)]
    ground = read(built(terrain).heights, Grid(256), mesh.points[rim, :2] / terrain.size + 0.5)
    buried = mesh.points[rim, 2] <= ground + 1e-6 * terrain.height
    assert len(rim) > 100 and buried.mean() > 0.7
    assert (buried | (mesh.fields["fade"][rim] > 0.7)).all()


def test_steep_reaches_are_white_and_gentle_ones_have_only_riffles():
    ground = bowls() * 0.1 + 150 * np.clip((np.arange(257) - 110) / 30, 0, 1)
    mesh = sheet(surveyed(ground, streams=0.3))
    column, foam = mesh.points[:, 0] / 10 + 128, mesh.fields["foam"]
    assert foam[np.abs(column - 125) < 8].max() > 0.9
    gentle = foam[np.abs(column - 125) > 30]
    assert 0.2 < gentle.max() < 0.5 and np.median(gentle) < 0.02


def test_water_looks_the_same_at_any_size():
    small, large = sheet(WET.replace(size=10, height=1.6)), sheet(WET)
    assert_allclose(small.points * 500, large.points, atol=0.01)
    for name, values in large.fields.items():
        assert_allclose(small.fields[name], values, atol=2e-3, err_msg=name)


def test_a_lake_guide_fills_to_its_height_and_makes_no_other_water():
    dry = WET.replace(lakes=0, streams=0)
    z = float(built(dry).heights[128, 128])
    land = dry.replace(guides=[Guide("lake", [(0, 0, z)], radius=300)]).build()
    assert land.water[128, 128] == pytest.approx(z) and len(pools(land)) == 1
    assert land.masks["water"].sum() * (5000 / 256) ** 2 > 0.5 * np.pi * 300**2
    assert_held(land)


def test_from_close_by_a_rivers_bed_has_bars_and_pools_and_only_there(monkeypatch):
    terrain = WET.replace(lakes=0, gullies=0)
    rivers = finish(pipeline_of(terrain).prepare()).world.find(Waters).rivers
    u, v = rivers.places[np.argmax(rivers.half_width * (abs(rivers.places - 0.5).max(1) < 0.4))]
    regions = {"near": (u - 0.01, v - 0.01, u + 0.01, v + 0.01), "far": None}
    uneven = {name: terrain.build(region) for name, region in regions.items()}
    monkeypatch.setattr("valuenoise_addon.core.terrain.water.beds.BAR_HEIGHT", 0)
    even = {name: terrain.build(region) for name, region in regions.items()}
    assert_array_equal(uneven["far"].heights, even["far"].heights)
    was_wet, change = np.isfinite(even["near"].water), uneven["near"].heights - even["near"].heights
    assert change[was_wet].std() > 0.3
    assert 0.02 < np.isnan(uneven["near"].water[was_wet]).mean() < 0.3
    assert not change[~highest_near(was_wet, False, 12)].any()


def test_a_shore_has_a_dark_line_and_a_path_is_bare_earth():
    terrain, window = WET.replace(snow_line=2), Window.on((0.5, 0.5, 0.501, 0.501), 9)

    def color(**masks):
        masks = {"height": 0.2, "slope": 0.05, "curvature": 0.5} | masks
        planes = {name: np.full(window.shape, value, "f") for name, value in masks.items()}
        return color_map(terrain, planes, window).mean(axis=(0, 1))

    at_5_cm, at_30_cm = (color(wet=0.5 - up / (0.004 * terrain.height)) for up in (0.05, 0.3))
    assert (at_5_cm < 0.6 * at_30_cm).all()
    (red, green, _), meadow = color(paved=1), color()
    assert red > green and meadow[1] > meadow[0]


def test_a_valley_guide_carries_a_river():
    valley = Guide("valley", [(0, 0, 250), (1000, 600, 120), (2500, 600, 10)], radius=400)
    land = WET.replace(lakes=0, streams=0, guides=[valley]).build()
    near = land.water[118:170, 136:]
    assert np.isfinite(near).any(axis=0).all()
    assert np.nanmax(near[:, 0]) > 200 > 20 > np.nanmin(near[:, -1])
