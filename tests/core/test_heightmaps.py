"""Heightmaps as values: what they hold, how they are mended, and how recipes name them."""

import json
import pickle

import numpy as np
import pytest

from valuenoise_addon.core import ValueNoiseError
from valuenoise_addon.core.surveys.heightmap import Heightmap
from valuenoise_addon.core.surveys.recorded import OptionalHeightmap


def hills(rows=90, columns=140):
    y, x = np.mgrid[:rows, :columns]
    return (500 + 200 * np.sin(x / 31) * np.cos(y / 23) + 0.7 * y).astype(np.float32)


def test_a_heightmap_is_a_value():
    heights = hills()
    heights[3, 4] = np.nan
    first, second = Heightmap(heights, 30), Heightmap(heights.astype(">f8"), (30, 30))
    assert first == second == pickle.loads(pickle.dumps(first))
    assert hash(first) == hash(second)
    others = [Heightmap(heights), Heightmap(heights, 31), Heightmap(heights + 1, 30)]
    assert first not in [*others, Heightmap(heights, 30, protected=heights > 600)]
    heights[:] = 0
    assert first.heights[0, 0] == 500
    for array in (first.heights, first.ground, pickle.loads(pickle.dumps(first)).heights):
        assert not array.flags.writeable
    with pytest.raises(AttributeError):
        first.spacing = (1, 1)


def test_measures_are_true_lengths_where_the_spacing_is_known():
    survey, picture = Heightmap(hills(11, 21), (20, 50)), Heightmap(hills(11, 21))
    assert (survey.size, survey.aspect) == (500, 1.25)
    assert survey.relief == pytest.approx(np.ptp(hills(11, 21)))
    assert (picture.size, picture.aspect, picture.relief) == (None, 0.5, None)


def test_gaps_are_filled_smoothly_and_the_rest_is_kept():
    truth = hills()
    holed = truth.copy()
    holed[30:50, 85:110] = np.nan
    survey = Heightmap(holed)
    mended = survey.ground * np.ptp(truth) + truth.min()
    assert survey.missing == pytest.approx(500 / truth.size)
    assert np.abs(mended - truth)[~np.isnan(holed)].max() < 1e-3
    assert np.abs(mended - truth).max() < 0.02 * np.ptp(truth)
    assert np.abs(np.diff(mended)).max() < 1.5 * np.abs(np.diff(truth)).max()


def test_terraces_are_smoothed_away():
    y, x = np.mgrid[:300, :300]
    truth = 20 + 10 * np.sin(x / 70) * np.cos(y / 90)
    steps = np.rint(truth)
    smooth = Heightmap(steps).ground * np.ptp(truth)
    error = [np.std(np.diff(heights - truth)) for heights in (smooth, steps)]
    assert error[0] < 0.1 * error[1]


def test_steps_that_were_meant_stay():
    box = np.pad(np.ones((20, 20)), 20)
    assert np.array_equal(Heightmap(box).ground, box)
    assert not Heightmap(np.full((4, 4), 7)).ground.any()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1, 2, 3],), "rows of real numbers"),
        (([[1, 2], [3]],), "rows of real numbers"),
        (([[1, 2]],), "2 to 16384"),
        ((np.full((3, 3), np.nan),), "no data"),
        (([[1, np.inf], [3, 4]],), "a height is inf"),
        (([[1, 2], [3, 4]], (0, 1)), "spacing"),
        (([[1, 2], [3, 4]], np.nan), "spacing"),
    ],
)
def test_bad_arrays_are_refused(arguments, words):
    with pytest.raises(ValueNoiseError, match=words):
        Heightmap(*arguments)


def test_a_recipe_names_a_heightmap_and_asks_for_it():
    kind, survey = OptionalHeightmap(), Heightmap(hills(), (21, 31))
    text = json.dumps(kind.plain(survey))
    named = kind.check("heightmap", json.loads(text))
    assert (named.aspect, named.size, named.relief) == (survey.aspect, survey.size, survey.relief)
    assert json.dumps(kind.plain(named)) == text
    with pytest.raises(ValueNoiseError, match=f"{survey.checksum}.*--heightmap"):
        _ = named.ground
    for wrong in ("alps.tif", {"path": "alps.tif"}):
        with pytest.raises(ValueNoiseError, match="heightmap is"):
            kind.check("heightmap", wrong)
