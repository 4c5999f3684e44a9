"""Sand: its mask, its colour, and what keeps off it."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.scenery.scatter import scatter
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.build import Pipeline
from valuenoise_addon.core.terrain.cover.inputs import painted
from valuenoise_addon.core.terrain.cover.sand import with_sand
from valuenoise_addon.core.terrain.cover.surface import color_map
from valuenoise_addon.core.terrain.stage import WindowStage
from valuenoise_addon.core.terrain.stages import habitat_of, pipeline_of, window_of

MEADOW = Terrain(size=1000, height=10, resolution=33).replace(biome="temperate", snow_line=2)
WINDOW = window_of(MEADOW)


@dataclass(frozen=True)
class SandInTheWest(WindowStage):
    gives = ("sand",)

    def run(self, world, window, fields):
        yield 0
        return {"sand": np.broadcast_to(window.lines()[0] < 0.5, window.shape).astype("f")}


def half_sand():
    plain = pipeline_of(MEADOW)
    *shaping, forest = plain.stages
    stages = (*with_sand([*shaping, SandInTheWest()]), forest)
    return finish(Pipeline(stages, plain.grid).build(WINDOW))


def test_land_with_no_sand_has_no_mask_for_it():
    assert "sand" not in MEADOW.build().masks


def test_sand_has_its_colour_is_darker_when_wet_and_is_ground_in_a_splat_map():
    masks = half_sand().masks
    dry = color_map(MEADOW, masks, WINDOW)
    assert_allclose(dry[:, :15].mean(axis=(0, 1)), MEADOW.surface.sand_color, rtol=0.15)
    assert dry[:, 18:, 0].mean() < 0.4 * dry[:, :15, 0].mean()
    wet = color_map(MEADOW, {**masks, "wet": np.full(WINDOW.shape, 0.5, "f")}, WINDOW)
    assert 0.4 < wet[:, :15].mean() / dry[:, :15].mean() < 0.7
    assert (color_map(MEADOW, masks, WINDOW, splat=True)[:, :15, 0] > 0.999).all()


def test_nothing_is_planted_on_sand():
    land = half_sand()
    x = np.concatenate([plants.x for plants in scatter(habitat_of(MEADOW), land, WINDOW)])
    assert len(x) > 1000 and x.min() > -1000 / 32
    assert not land.masks["forest"][:, :15].any()


@pytest.mark.parametrize("color", [(1, 0, 0), (0, 1, 0), (0.5, 0.5, 0), (0.3, 0.3, 0.4)])
def test_no_mix_of_rock_grass_and_snow_reads_as_sand(color):
    assert list(painted(*color).values()) == [*color, 0]
