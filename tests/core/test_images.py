"""Pictures and materials' image sets, read back with Pillow and OpenEXR."""

import itertools

import numpy as np
import OpenEXR
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from strategies import any_material, anything
from sweeps import sweep

from valuenoise_addon.core import Material, Noise, Picture, ValueNoiseError
from valuenoise_addon.core.materials import maps
from valuenoise_addon.core.materials.islands import islands
from valuenoise_addon.core.materials.looks import LOOKS
from valuenoise_addon.core.materials.presets import GROUPS, PRESETS

SURFACES = [name for name in PRESETS if name not in ("clouds", "cumulus")]


def pixels(path):
    with Image.open(path) as image:
        return np.array(image).astype(float)


def test_pixels_sample_the_noise_at_their_centres():
    picture = Picture(Noise("marble"), 40, 70, antialias=False)
    assert picture.build()[60, 3] == pytest.approx(
        picture.noise.sample([3.5 / 40, 60.5 / 40]), 1e-4
    )


def test_every_format_holds_the_same_picture(folder):
    picture = Picture(Noise("turbulence"), 1300, 900)
    values = picture.build()
    for suffix in ("png", "npy", "exr", "r16"):
        picture.save(f"a.{suffix}")
    assert_array_equal(np.load("a.npy"), values)
    assert_array_equal(OpenEXR.File("a.exr").channels()["RGB"].pixels[::-1, :, 1], values)
    assert_allclose(pixels("a.png")[::-1] / 65535, values, atol=0.51 / 65535)
    assert_array_equal(np.fromfile("a.r16", "<u2").reshape(900, 1300), pixels("a.png"))


def test_a_ramp_is_saved_as_srgb(folder):
    Picture(width=8, height=8, colored=True, ramp=["#d2b083", "#d2b083"]).save("a.png")
    assert (pixels("a.png") == (0xD2, 0xB0, 0x83)).all()


def test_normalize_reaches_both_ends():
    values = Picture(width=2048, height=700, normalize=True).build()
    assert (values.min(), values.max()) == (0, 1)


def assert_tiles(image):
    for rows in (image, image.swapaxes(0, 1)):
        steps = np.abs(np.diff(rows, axis=0)).reshape(len(rows) - 1, -1).mean(axis=1)
        assert np.abs(rows[0] - rows[-1]).mean() <= 1.1 * steps.max() + 1e-3


@pytest.mark.parametrize("pattern", ["value", "fractal", "turbulence", "marble"])
def test_a_seamless_picture_tiles_at_any_shape(pattern):
    assert_tiles(Picture(Noise(pattern, 1, 2.5, lacunarity=1.8), 361, 641, seamless=True).build())


@given(anything(Picture, width=st.integers(1, 40), height=st.integers(1, 40)))
def test_any_settings_give_a_picture_in_range(picture):
    values = picture.build()
    assert values.shape[:2] == (picture.height, picture.width)
    assert 0 <= values.min() <= values.max() <= 1


@pytest.mark.parametrize("preset", sweep(SURFACES, quick=["marble", "lava", "parquet"]))
def test_every_map_of_a_material_tiles(folder, preset):
    paths = Material.preset(preset, resolution=600, seed=4).save("set")
    assert {"base_color", "roughness", "normal", "height"} <= {path.stem for path in paths}
    for path in paths:
        assert_tiles(pixels(path))
    assert pixels("set/base_color.png").std(axis=(0, 1)).max() > 3


@pytest.mark.parametrize("side", [256, 1024])
def test_a_normal_map_shows_the_true_slopes_at_any_size(folder, side):
    Material.preset("water", resolution=side).save(".")
    normal, height = pixels("normal.png") / 127.5 - 1, pixels("height.png") / 65535 * 0.1
    for channel, axis, sign in ((0, 1, -1), (1, 0, 1)):
        rise = (np.roll(height, -1, axis) - np.roll(height, 1, axis)) * side / 4
        assert_allclose(normal[..., channel] / normal[..., 2], sign * rise, atol=0.01)


@pytest.mark.parametrize("layout", ["planks", "herringbone", "tiles", "bookmatch"])
@pytest.mark.parametrize("grain", ["x", "y"])
def test_a_layout_of_any_size_repeats_exactly(layout, grain):
    sizes = {"piece_length": 0.37, "piece_width": 0.07, "stagger": 0.3, "scale": 1.3}
    material = Material.preset("oak", layout=layout, grain=grain, dirt=0.5, **sizes)
    line = np.arange(-20, 20) * 5
    here = maps._sampled(material, line, line, 256)["base_color"]
    assert here.std(axis=(0, 1)).min() > 0.02
    for xs, ys in ((line + 256, line), (line, line - 256)):
        assert np.abs(maps._sampled(material, xs, ys, 256)["base_color"] - here).mean() < 1e-4


@pytest.mark.parametrize(
    "look", sweep([name for name, look in LOOKS.items() if not look.volume], quick=["veined"])
)
def test_every_look_repeats_exactly(look):
    line = np.arange(40) * 3
    here, beyond = (maps._sampled(Material(look), line + n, line - n, 256) for n in (0, 256))
    assert np.abs(here["base_color"] - beyond["base_color"]).mean() < 1e-4


def colors_of(material, side=160):
    return maps._sampled(material, np.arange(side), np.arange(side), side)["base_color"]


@pytest.mark.parametrize("layout", ["planks", "herringbone", "tiles", "bookmatch"])
def test_joints_take_the_share_of_a_floor_that_the_sizes_give(layout):
    sizes = {"piece_length": 0.6, "piece_width": 0.2, "joint": 0.02}
    floor = Material("fractal", colors=[(0, 0, 0)] * 2, layout=layout, joint_color=(1, 1, 1))
    share = colors_of(floor.replace(**sizes), 331).mean()
    assert share == pytest.approx(1 - 0.58 * 0.18 / (0.6 * 0.2), rel=0.03)


def test_bookmatched_slabs_mirror_each_other_and_tiles_all_differ():
    slabs = colors_of(Material.preset("bookmatched_marble"))
    assert_allclose(slabs, slabs[::-1, ::-1], atol=2e-3)
    tiles = colors_of(Material.preset("marble_tiles", variation=0)).reshape(4, 40, 4, 40, 3)
    tiles = tiles.swapaxes(1, 2).reshape(16, -1)
    assert min(np.abs(a - b).mean() for a, b in itertools.combinations(tiles, 2)) > 0.02


@pytest.mark.parametrize(
    ("preset", "name", "low", "high"),
    [
        ("oak", "knots", 0, 1),
        ("oak", "pores", 0, 1),
        ("oak", "finish", 0, 1),
        ("oak", "dirt", 0, 1),
        ("black_walnut", "wear", 1, 0),
        ("white_marble", "vein_width", 0.005, 0.08),
        ("white_marble", "veins", 1, 6),
        ("white_marble", "branching", 0, 1),
        ("white_marble", "cloudiness", 0, 1),
        ("plaster", "moss", 0.3, 0.7),
        ("slate", "snow", 0.6, 0.1),
    ],
)
def test_a_control_darkens_the_look_in_its_own_direction(preset, name, low, high):
    pale, dark = (maps.averages(Material.preset(preset, **{name: v})) for v in (low, high))
    assert pale["base_color"].mean() > dark["base_color"].mean() + 5e-4


def test_veins_run_at_their_angle_and_quarter_sawn_rings_run_straight():
    def crossings(preset, **changes):
        shade = colors_of(Material.preset(preset, **changes), 256)[..., 1]
        return np.abs(np.diff(shade, axis=0)).mean() / np.abs(np.diff(shade, axis=1)).mean()

    bare = {"branching": 0, "cloudiness": 0, "veins": 4}
    along, across = (crossings("white_marble", vein_angle=a, **bare) for a in (0, 90))
    assert along > 1.3 > 1 / 1.3 > across
    assert crossings("pine", knots=0, sawing=1) > 1.2 * crossings("pine", knots=0, sawing=0)
    assert crossings("maple", figure=0) > 1.5 * crossings("maple", figure=1)
    assert crossings("oak", grain="y") == pytest.approx(1 / crossings("oak"))


def test_rust_is_not_metal_and_joints_are_occluded(folder):
    Material.preset("rust", resolution=96).save("rust")
    color, metal = pixels("rust/base_color.png"), pixels("rust/metallic.png")
    redness = color[..., 0] - color[..., 2]
    assert redness[metal > 250].max() < 10 < redness[metal < 5].min()
    paths = Material.preset("brick", resolution=256).save("brick")
    assert "metallic" not in [path.stem for path in paths]
    height, open_sky = pixels("brick/height.png"), pixels("brick/ambient_occlusion.png")
    assert open_sky[height == 0].mean() < 180 < 245 < open_sky[height > 50000].mean()


def test_warp_hides_the_lattice_and_stays_seamless():
    def flatness_on_lattice_lines(warp):
        image = Picture(Noise("turbulence", 2, 8, 1), 256, 256, seamless=True, warp=warp).build()
        assert_tiles(image)
        steps = np.abs(np.roll(image, 1, axis=1) - image)
        return 1 - steps[:, ::32].mean() / steps.mean()

    assert flatness_on_lattice_lines(0) > 0.9
    assert flatness_on_lattice_lines(1) < 0.3


def test_each_preset_is_in_one_group():
    assert sorted(name for names in GROUPS.values() for name in names) == sorted(PRESETS)


def test_islands_are_the_connected_pieces():
    order = np.random.default_rng(0).permutation(300)
    chains = order.reshape(3, 100)
    edges = np.stack([chains[:, 1:], chains[:, :-1]], axis=-1).reshape(-1, 2)
    found = islands(301, edges)
    assert sorted(tuple(set(found[chain])) for chain in [*chains, [300]]) == [
        (0,),
        (1,),
        (2,),
        (3,),
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"look": "cumulus", "layout": "tiles"}, "volume"), ({"piece_width": 1e-9}, "piece_width")],
)
def test_pieces_that_cannot_be_laid_are_refused(changes, words):
    with pytest.raises(ValueNoiseError, match=words):
        Material(**changes)


@given(any_material(["timber", "veined"]))
def test_any_settings_give_maps_that_are_numbers(material):
    made = maps._sampled(material, np.arange(3), np.arange(3), 3)
    assert all(np.isfinite(values).all() for values in made.values())


def test_a_volume_has_no_images(folder):
    with pytest.raises(ValueNoiseError, match="volume"):
        Material.preset("clouds").save("set")
    assert not list(folder.iterdir())
