"""Scripts and stored settings get what they got from every release."""

import json
from pathlib import Path

import frozen
import numpy as np
import pytest
from numpy.testing import assert_allclose
from sweeps import sweep

from valuenoise_addon.core import Material, Terrain, recipe

EXPECTED, RECIPES = {}, {}
for folder in Path(__file__).parents[1].glob("fixtures/format*"):
    EXPECTED |= np.load(folder / "frozen.npz")
    RECIPES |= json.loads((folder / "presets.json").read_text())


@pytest.mark.parametrize("name", sweep(frozen.LANDS, [n for n in frozen.LANDS if "1025" not in n]))
def test_heights_stay_within_half_a_percent_of_the_relief(name):
    assert np.sqrt(np.mean((frozen.LANDS[name]() - EXPECTED[name]) ** 2)) <= 0.005


@pytest.mark.parametrize("name", frozen.MAPS)
def test_material_maps_stay_within_one_level(name):
    assert_allclose(frozen.MAPS[name](), EXPECTED[name], rtol=0, atol=1.01 / 255)


@pytest.mark.parametrize("name", frozen.VALUES)
def test_noise_values_and_pixels_stay(name):
    assert_allclose(frozen.VALUES[name](), EXPECTED[name], rtol=0, atol=2e-5)


@pytest.mark.parametrize("name", RECIPES)
def test_a_preset_is_still_the_recipe_that_it_was_saved_as(name):
    kind, preset = name.split()
    made = {"terrain": Terrain, "material": Material}[kind].preset(preset)
    assert recipe.loads(json.dumps(RECIPES[name])) == made


def test_a_script_that_names_no_preset_gets_alpine():
    assert Terrain.preset() == Terrain.preset("alpine")
