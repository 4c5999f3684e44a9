"""A slider that does nothing, or that jumps at its first step, is explained."""

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core import Heightmap, Terrain
from valuenoise_addon.core.settings import declared
from valuenoise_addon.core.settings.kinds import Number
from valuenoise_addon.core.terrain.caveats import caveats, gullied_resolution

PLAIN = Terrain.preset("fractal", resolution=65)
LANDS = {
    "plain": PLAIN,
    "alpine": Terrain.preset("alpine", resolution=65),
    "survey": Terrain.from_heightmap(Heightmap(PLAIN.build().heights, (30, 30))),
}
JUMP = 0.05
"""More than erosion makes of a tiny change, which is about 0.03 of Height."""


def moved(terrain, name, *values):
    """How far the land moves between two values of a setting, as a share of its Height."""
    first, second = (terrain.replace(**{name: value}).build().heights for value in values)
    return np.sqrt(np.mean((first - second) ** 2)) / terrain.height


def sliders(terrain):
    """The sliders that shape the land, of those that the panels show."""
    groups = [terrain.erosion, terrain.history, terrain.rock]
    for group in groups if terrain.heightmap else [terrain.shape, *groups]:
        for name, item in declared(type(group)).items():
            if isinstance(item.kind, Number) and item.applies(group):
                yield name


CASES = [(land, name) for land, terrain in LANDS.items() for name in sliders(terrain)]


@pytest.mark.parametrize(
    ("land", "name"), sweep(CASES, quick=[("plain", "wind"), ("plain", "districts")])
)
def test_a_slider_has_a_caveat_just_where_it_does_nothing_or_jumps(land, name):
    terrain = LANDS[land]
    surprising = moved(terrain, name, 0.5, 1) == 0 or moved(terrain, name, 0, 0.01) > JUMP
    assert (name in caveats(terrain.replace(**{name: 0.5}))) == surprising


@pytest.mark.parametrize("land", sweep(["survey", "plain"], quick=["survey"]))
def test_gullies_show_from_the_resolution_that_is_named(land):
    terrain = LANDS[land].replace(gullies=1)
    least = gullied_resolution(terrain)
    coarse, fine = (terrain.replace(resolution=side) for side in (least - 1, least))
    assert f"Resolution of {least} " in caveats(coarse)["gullies"] and not caveats(fine)
    assert moved(coarse, "gullies", 0.01, 1) == 0 < moved(fine, "gullies", 0.01, 1)
