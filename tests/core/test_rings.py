"""The close-up and the surroundings as geometry: whole surfaces that fit their terrain."""

import numpy as np
import pytest

from valuenoise_addon.core import Heightmap, Terrain, ValueNoiseError
from valuenoise_addon.core.scenery.focus import Focus, Pose
from valuenoise_addon.core.scenery.ground import Ground
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.rings.close_up import close_up, with_gullies
from valuenoise_addon.core.terrain.rings.layout import lay_out, most_vertices
from valuenoise_addon.core.terrain.rings.loops import rim
from valuenoise_addon.core.terrain.rings.patch import quads
from valuenoise_addon.core.terrain.rings.surroundings import reach, surroundings

PLAIN = Terrain.preset("fractal", resolution=65, gullies=1)
STRIP = Terrain.from_heightmap(Heightmap(400 * PLAIN.build().heights[:20], (30, 30)), resolution=65)


def planes_of(terrain):
    land = terrain.build()
    sides = zip(terrain.extent, terrain.samples, strict=True)
    x, y = np.meshgrid(*(np.linspace(-side / 2, side / 2, n, dtype="f") for side, n in sides))
    masks = {name: mask[None] for name, mask in land.masks.items()}
    return {"position": np.stack([x, y, land.heights]), **masks}


def open_edges(points, faces):
    """The edges that have one face, as pairs of places. Fails unless the faces make a sheet."""
    starts, ends = faces.ravel().astype(np.int64), np.roll(faces, -1, 1).ravel().astype(np.int64)
    starts, ends = starts[starts != ends], ends[starts != ends]
    forward, backward = starts * len(points) + ends, ends * len(points) + starts
    backward.sort()
    assert np.diff(backward).all()
    assert np.bincount(faces.ravel(), minlength=len(points)).all()
    alone = backward.take(np.searchsorted(backward, forward), mode="clip") != forward
    return {
        (*a, *b) for a, b in zip(*(points[n[alone]].tolist() for n in (starts, ends)), strict=True)
    }


def areas(points, faces):
    """Of each face, seen from above. It is negative for one that faces down."""
    a, b, c, d = (points[:, 0].astype(float) + 1j * points[:, 1])[faces.T]
    return (np.conj(c - a) * (d - b)).imag / 2


def outline(positions):
    """The edges around a grid, anticlockwise."""
    points = rim(positions).T.tolist()
    return {(*a, *b) for a, b in zip(points, [*points[1:], points[0]], strict=True)}


def at(column, row, clearance=0, gaze=None):
    return Pose((column, row, clearance), *(((*gaze, 0), 0.6) if gaze else ()))


def laid_out(samples, poses, budget):
    """On level ground, whose cells are 1 wide."""
    focus = Focus(tuple(poses))

    def remoteness(columns, rows, radius):
        return focus.remoteness(columns, rows, columns * 0, radius)

    return lay_out(samples, focus.eyes[:, :2], remoteness, budget).rings


def rings(terrain, *poses, budget=30_000, planes=None):
    planes = planes or planes_of(terrain)
    layout = laid_out(terrain.samples, poses, budget)
    return planes, layout, finish(close_up(terrain, planes, layout))


@pytest.mark.parametrize(
    ("terrain", "poses"),
    [
        (PLAIN, [at(30.3, 21.7)]),
        (PLAIN, [at(0, 64, gaze=(0.6, -0.8))]),
        (PLAIN, [at(-500, 900, clearance=2)]),
        (PLAIN, [at(9, 9, gaze=(0, 1)), at(50, 40, gaze=(-0.6, 0.8)), at(52, 41)]),
        (PLAIN.replace(resolution=5), [at(1, 1)]),
        (STRIP, [at(50, 3)]),
    ],
)
def test_a_close_up_fills_its_hole_once_with_no_crack(terrain, poses):
    planes, layout, patch = rings(terrain, *poses)
    box, points = layout[0].box, patch.fields["position"].T
    under = planes["position"][:, box.rows][:, :, box.columns]
    assert open_edges(points, patch.faces) == outline(under)
    assert areas(points, patch.faces).min() > 0
    assert areas(points, patch.faces).sum() == pytest.approx(np.ptp(under[0]) * np.ptp(under[1]))
    assert 0.6 * most_vertices(layout) < len(points) <= most_vertices(layout)


@pytest.mark.parametrize(
    "budget", [10_000, 123_456, 1_000_000, pytest.param(16_000_000, marks=pytest.mark.slow)]
)
def test_a_close_up_uses_most_of_its_budget_and_no_more(budget):
    assert 0.9 * budget < most_vertices(laid_out((513, 513), [at(200, 300)], budget)) <= budget


def test_rings_reach_a_65536th_at_the_feet_and_stop_sooner_from_above():
    assert len(laid_out((513, 513), [at(200, 300, clearance=0.1)], 10**6)) == 7
    assert len(laid_out((513, 513), [at(200, 300, clearance=5)], 10**6)) == 3


def test_rings_lie_mostly_before_a_camera_and_still_under_it():
    for level, ring in enumerate(laid_out((513, 513), [at(100, 300, gaze=(1, 0))], 300_000)):
        behind = (100 * 2**level - ring.box.columns[0]) / len(ring.box.columns)
        assert 0.05 < behind < 0.25


def test_rings_lie_all_along_a_path():
    path = [at(column, 300) for column in range(200, 210)]
    innermost = laid_out((513, 513), path, 10**6)[6]
    row = innermost.split[300 * 64 - innermost.box.rows[0]]
    assert row[200 * 64 - innermost.box.columns[0] :][: 9 * 64].all()


@pytest.mark.parametrize("warp", [0, 0.1])
def test_the_ground_is_read_on_the_faces_that_show(warp):
    planes = planes_of(PLAIN)
    planes["position"][0] += (
        warp * np.sin(planes["position"][1]) * np.cos(planes["position"][0] / 3.2)
    )
    _, layout, patch = rings(PLAIN, at(30, 30), planes=planes)
    far = finish(surroundings(PLAIN, planes)).land
    meshes = [planes["position"].reshape(3, -1), patch.fields["position"], far.fields["position"]]
    own, near, beyond = ({"position": positions} for positions in meshes)
    near["grid_place"] = patch.fields["grid_place"][0]
    ground = Ground(PLAIN.samples, PLAIN.extent, own, near, [ring.box for ring in layout], beyond)
    for mesh, faces in ((near, patch.faces[::7]), (beyond, far.faces[5000:200_000:97])):
        x, y, z = mesh["position"][:, faces[:, :3]].mean(axis=2)
        assert ground.holds(x, y).all()
        assert np.quantile(abs(ground.read("heights", x, y) - z), 0.85) < 1e-4 + warp / 50
    assert not ground.holds(np.array([1e4]), np.array([0.0])).any()


def test_the_innermost_ring_is_the_land_that_a_region_builds():
    _, boxes, patch = rings(PLAIN, at(32, 32, clearance=1), budget=60_000)
    cells = 64 * 2 ** len(boxes)
    land = PLAIN.replace(resolution=17).build(
        region=(0.5 - 8 / cells,) * 2 + (0.5 + 8 / cells,) * 2
    )
    near = np.abs(patch.fields["position"][:2]).max(axis=0) < 8.5 * PLAIN.size / cells
    assert cells == 2048
    near = np.flatnonzero(near)[np.argsort(patch.fields["grid_place"][0, near])]
    assert patch.fields["position"][2, near] == pytest.approx(land.heights.ravel(), abs=1e-5)
    assert patch.fields["slope"][0, near] == pytest.approx(land.masks["slope"].ravel(), abs=1e-5)


def test_sculpting_and_paint_carry_into_the_rings():
    planes, _, before = rings(PLAIN, at(30, 30))
    x, y, z = planes["position"]
    edited = planes | {"position": np.stack([x, y, z + 0.3 * x]), "Paint": y[None]}
    after = rings(PLAIN, at(30, 30), planes=edited)[2].fields
    x, y, z = before.fields["position"]
    assert after["position"][2] == pytest.approx(z + 0.3 * x, abs=1e-4)
    assert after["Paint"][0] == pytest.approx(y, abs=1e-4)


def test_only_natural_land_is_lent_gullies():
    assert with_gullies(Terrain.preset("alpine")).erosion.gullies == 1
    assert with_gullies(Terrain.preset("alpine", gullies=0.2)).erosion.gullies == 0.2
    assert with_gullies(Terrain.preset("marble")).erosion.gullies == 0


def test_a_grid_too_small_for_a_close_up_is_refused():
    with pytest.raises(ValueNoiseError, match="5 samples"):
        laid_out((3, 300), [at(1, 1)], 10**5)


def around(terrain):
    planes = planes_of(terrain)
    return planes, finish(surroundings(terrain, planes))


@pytest.mark.parametrize(
    "terrain", [PLAIN.replace(seamless=True), STRIP, PLAIN.replace(resolution=2, height=0)]
)
def test_surroundings_join_the_rim_and_end_only_at_the_horizon(terrain):
    planes, made = around(terrain)
    points, faces = made.land.fields["position"].T, made.land.faces
    edges = open_edges(points, faces)
    inner = {(*edge[3:], *edge[:3]) for edge in outline(planes["position"])}
    assert inner < edges
    assert min(np.hypot(*edge[:2]) for edge in edges - inner) > 0.99 * reach(terrain)
    assert areas(points, faces).min() > 0
    assert made.land.fields.keys() == {*planes, "origin"}
    assert all(np.isfinite(values).all() for values in made.land.fields.values())


def test_surroundings_are_the_same_kind_of_country_and_leave_no_step():
    terrain = Terrain.preset("alpine", resolution=257)
    planes, made = around(terrain)
    (x, y, z), slope = made.land.fields["position"], made.land.fields["slope"][0]
    beyond = np.maximum(abs(x), abs(y)) / terrain.size - 0.5
    own = np.median(planes["slope"])
    assert 0.6 * own < np.median(slope[(beyond > 0.1) & (beyond < 0.5)]) < 1.2 * own
    assert z[beyond > 0.3].std() > 0.6 * planes["position"][2].std()
    seam = made.land.faces[: 1024 + 1536]
    steps = np.abs(np.diff(planes["position"][2], axis=0))
    assert np.ptp(z[seam], axis=1).max() < 1.5 * steps.max()


def test_an_island_lies_in_open_sea():
    terrain = Terrain.preset("island", resolution=65)
    _, made = around(terrain)
    level = terrain.sea_level * terrain.height
    assert made.land.fields["position"][2].max() < level
    assert made.water.points[:, 2] == pytest.approx(level)
    assert areas(made.water.points, made.water.faces).sum() > 3 * reach(terrain) ** 2


def test_a_lone_volcano_is_not_repeated():
    terrain = Terrain.preset("volcano", resolution=65)
    assert around(terrain)[1].land.fields["position"][2].max() < 0.6 * terrain.height


def test_rivers_flow_on_past_the_rim():
    terrain = Terrain.preset("lakeland", seed=2)
    planes, made = around(terrain)
    levels, places = rim(terrain.build().water), rim(planes["position"])
    x, y, z = made.water.points[made.water.fields["depth"] > 0].T
    beyond = np.maximum(abs(x), abs(y)) / terrain.size - 0.5
    assert np.isfinite(levels).any()
    for level, (px, py, _) in zip(levels, places.T, strict=True):
        if np.isfinite(level):
            assert np.hypot(x - px, y - py).min() < 0.005 * terrain.size
            assert beyond[abs(z - level) < 0.02 * terrain.height].max() > 0.07


def test_faces_of_a_grid_are_anticlockwise():
    assert quads(np.arange(4).reshape(2, 2)).tolist() == [[[0, 1, 3, 2]]]
