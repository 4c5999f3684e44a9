"""Pictures and materials' image sets, read back with Pillow and OpenEXR."""

import numpy as np
import OpenEXR
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from strategies import anything
from sweeps import sweep

from valuenoise_addon.core import Material, Noise, Picture, ValueNoiseError
from valuenoise_addon.core.materials.presets import PRESETS

SURFACES = [name for name in PRESETS if name != "clouds"]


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


@pytest.mark.parametrize("preset", sweep(SURFACES, quick=["marble", "lava"]))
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


def test_a_volume_has_no_images(folder):
    with pytest.raises(ValueNoiseError, match="volume"):
        Material.preset("clouds").save("set")
    assert not list(folder.iterdir())
