"""Every stage still does to every released preset what it did at format 2."""

from pathlib import Path

import numpy as np
import pytest
import stage_effects

PINNED = np.load(Path(__file__).parents[1] / "fixtures/format2/effects.npz")


@pytest.mark.slow
@pytest.mark.parametrize("preset", stage_effects.PRESETS)
def test_each_stage_has_the_effect_that_it_had(preset):
    effects = stage_effects.effects(preset)
    assert set(effects) == {name.split()[1] for name in PINNED if name.split()[0] == preset}
    for name, effect in effects.items():
        pinned = PINNED[f"{preset} {name}"]
        places, values = pinned[1:].reshape(2, -1)
        assert pinned[0] > 0, name
        assert stage_effects.size(effect) == pytest.approx(pinned[0], rel=0.03), name
        error = stage_effects.size(effect[places.astype(int)] - values)
        assert error <= 0.1 * stage_effects.size(values), name
