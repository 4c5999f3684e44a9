"""A seed gives the same bits on every processor, and with every NumPy."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import one_land
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from valuenoise_addon.core import portable

_BUILD = (getattr(np, "_core", None) or np.core)._multiarray_umath
FEATURES = [name for name in _BUILD.__cpu_dispatch__ if _BUILD.__cpu_features__[name]]
"""Those that this NumPy would use on this processor. Their names differ between versions."""

AVX512 = [name for name in FEATURES if name.startswith(("AVX512", "X86_V4"))]


@pytest.fixture(scope="module")
def here():
    return one_land.digests()


def elsewhere(python=sys.executable, without=()):
    given = {"PYTHONPATH": str(Path(__file__).parents[2])}
    given["NPY_DISABLE_CPU_FEATURES"] = " ".join(without)
    output = subprocess.check_output([python, one_land.__file__], env=os.environ | given)
    return json.loads(output)


@pytest.mark.parametrize(
    "features", [pytest.param(AVX512, marks=pytest.mark.slow), FEATURES], ids=["AVX-512", "all"]
)
def test_lands_regions_water_and_plants_are_the_same_without_cpu_features(here, features):
    if not features:
        pytest.skip("this processor has none of these to turn off")
    assert len(set(here.values())) > 50
    assert elsewhere(without=features) == here


@pytest.mark.skipif("OTHER_PYTHON" not in os.environ, reason="OTHER_PYTHON names no interpreter")
def test_they_are_the_same_with_another_numpy(here):
    python = os.environ["OTHER_PYTHON"]
    version = subprocess.check_output([python, "-c", "import numpy; print(numpy.__version__)"])
    assert version.decode().strip() != np.__version__
    assert elsewhere(python) == here


def test_the_fast_sine_is_close_and_never_passes_one():
    turns = np.linspace(-3, 3, 10**6, dtype=np.float32)
    assert_allclose(portable.sin_turns(turns), np.sin(turns.astype(float) * math.tau), atol=5e-7)
    every_float_at_the_crest = np.arange(*np.float32([0.24, 0.26]).view("i4"), dtype="i4")
    assert portable.sin_turns(every_float_at_the_crest.view("f4")).max() == 1


def test_sorting_keeps_the_order_of_equal_values():
    values = np.random.default_rng(0).choice(np.float32([-np.inf, -2, -1, -0.0, 0, 1, 3e38]), 999)
    assert_array_equal(portable.argsort(values), np.argsort(values, kind="stable"))
