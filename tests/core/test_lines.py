"""Noise in one dimension: motion, sketches and profiles."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from strategies import anything

from valuenoise_addon.core import Noise
from valuenoise_addon.core.motion import profile
from valuenoise_addon.core.motion.motion import Motion, motion_offsets
from valuenoise_addon.core.motion.sketch import Sketch, wobble

SQUARE = np.array([(x, y, 0, 1, 0) for x, y in ((0, 0), (2, 0), (2, 2), (0, 2))], float)


@given(anything(Motion), st.integers(1, 50))
def test_motion_never_strays_past_its_amplitude(motion, frames):
    assert np.abs(motion_offsets(motion, "a", range(frames), 24)).max() <= np.float32(
        motion.amplitude
    )


@pytest.mark.parametrize("fps", [24, 60])
def test_speed_is_in_cycles_a_second(fps):
    values = motion_offsets(Motion(speed=1).replace(layers=1), "a", range(300 * fps), fps)
    peaks = np.sum(np.diff(np.sign(np.diff(values))) < 0)
    assert 0.55 < peaks / 300 < 1.1


def test_motion_is_the_same_at_any_frame_rate():
    slow, fast = (motion_offsets(Motion(), "a", range(4 * fps), fps) for fps in (30, 60))
    assert_allclose(slow, fast[::2], atol=1e-7)


@pytest.mark.parametrize("speed", [0.01, 1, 2.7])
def test_a_loop_runs_smoothly_into_its_start(speed):
    values = motion_offsets(Motion(speed=speed, loop=True), "a", range(1, 251), 24)
    across = np.r_[values[-2:], values[:2]]
    for order in (1, 2):
        assert np.abs(np.diff(across, order)).max() <= 1.2 * np.abs(np.diff(values, order)).max()


def test_a_sketch_strays_across_the_line_only():
    drawn = wobble(Sketch(amplitude=0.1, thickness=0.5), SQUARE[:2], False, 0)
    assert 0.03 < np.abs(drawn[:, 1]).max() <= 0.1
    assert_allclose(drawn[:, 0], np.linspace(0, 2, len(drawn)), atol=1e-9)
    assert not drawn[:, 2].any()
    assert 0.5 <= drawn[:, 3].min() < drawn[:, 3].max() - 0.1


def test_a_closed_sketch_has_no_kink():
    angles = np.arange(400) / 400 * 2 * np.pi
    circle = np.column_stack(
        [np.cos(angles), np.sin(angles), 0 * angles, 0 * angles + 1, 0 * angles]
    )
    drawn = wobble(Sketch(amplitude=0.1), circle, True, 0)[:, :2]
    bends = np.linalg.norm(np.roll(drawn, 1, 0) - 2 * drawn + np.roll(drawn, -1, 0), axis=1)
    assert bends[[0, -1]].max() <= bends[1:-1].max()


@given(anything(Sketch), st.booleans())
def test_any_sketch_is_finite(sketch, closed):
    assert np.isfinite(wobble(sketch, SQUARE, closed, 0)).all()


def test_a_line_of_no_length_is_not_drawn():
    assert wobble(Sketch(), SQUARE[[0, 0]], False, 0) is None


@given(anything(profile.Profile, resolution=st.integers(2, 40)))
def test_any_profile_is_finite(settings):
    assert all(np.isfinite(trace.points).all() for trace in profile.traces(settings))


def test_a_profiles_layers_add_up_to_its_noise(run):
    run("profile --seed 3 --layers 4 --show-layers -o a.csv")
    table = np.genfromtxt("a.csv", delimiter=",", names=True)
    assert_allclose(table["value"], Noise(seed=3, layers=4).sample(table["t"][:, None]), atol=1e-6)
    assert_allclose(sum(table[f"layer_{n}"] for n in range(1, 5)), table["value"], atol=1e-6)


def test_svg_holds_the_same_points_and_keeps_a_name_as_text(run):
    run("profile --closed -o a.csv")
    run("profile --closed --show-lattice -o", "a&b 'c';.svg")
    title, line, *marks = ElementTree.fromstring(Path("a&b 'c';.svg").read_bytes())
    table = np.genfromtxt("a.csv", delimiter=",", names=True)
    points = np.array([pair.split(",") for pair in line.get("points").split()], float)
    assert_allclose(points, np.column_stack([table["x"], -table["y"]]), atol=1e-5)
    assert (title.text, len(marks)) == ("a&b 'c';", 5)
