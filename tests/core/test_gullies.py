"""Detail at every scale: what it looks like, and that any window gives the same land."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core import Guide, Heightmap, Terrain
from valuenoise_addon.core.raster import blur
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.erosion import pyramid
from valuenoise_addon.core.terrain.erosion.doubling import HALO, Doubling
from valuenoise_addon.core.terrain.erosion.grain import Grain
from valuenoise_addon.core.terrain.erosion.runoff import drainage_area
from valuenoise_addon.core.terrain.stages import pipeline_of
from valuenoise_addon.core.terrain.window import Window

ALPS = Terrain.preset("alpine", seed=3, size=5000, height=850, gullies=1)
PLAIN = Terrain.preset("fractal", gullies=1, crags=0.5)
RIDGES = 2000 * Terrain(resolution=701).build().heights[:401]
SURVEY = Terrain.from_heightmap(Heightmap(RIDGES, spacing=(30, 30)), gullies=1)


def fine(heights):
    """What a grid of half the samples could not show."""
    return (heights - blur(heights, False, 2))[3:-3, 3:-3]


def axis_bias(details):
    """The fourth harmonic of the slopes' directions: 1 if all follow the grid or its diagonals.

    The grid is its own mirror image, so only the real part can be its doing.
    """
    slopes = np.concatenate([(dx + 1j * dy).ravel() for dy, dx in map(np.gradient, details)])
    slopes = slopes[slopes != 0].astype(complex)
    return abs(np.sum(slopes**4 / abs(slopes) ** 3).real) / abs(slopes).sum()


def land(terrain, columns, rows, cells):
    window = Window(columns, rows, cells, terrain.aspect)
    return finish(pipeline_of(terrain).build(window))


@pytest.mark.parametrize(
    ("cells", "side", "count"),
    sweep([(2048, 512, 1), (16384, 512, 2), (65536, 80, 7)], quick=[(16384, 512, 2)]),
)
def test_every_doubling_adds_detail_that_ignores_the_grid(cells, side, count):
    """One hillside's gullies all run its own way, so the closer the look, the more are needed."""
    spans = [range(at, at + side) for at in np.linspace(0, cells, count + 2, dtype=int)[1:-1]]
    details = [
        fine(land(ALPS, columns, rows, cells).heights) for columns in spans for rows in spans
    ]
    assert 0.05 < np.std(details) * cells / ALPS.size < 0.6
    assert axis_bias(details) <= 0.03


@pytest.mark.parametrize(
    ("terrain", "cells", "start"),
    [
        (ALPS, 2048, 700),
        (ALPS, 65536, 40000),
        (ALPS, 3000, 1500),
        (PLAIN, 8192, 0),
        (PLAIN, 8192, 8192 - 149),
        (PLAIN.replace(seamless=True), 4096, 0),
        (SURVEY, 2800, 1600 - 149),
    ],
)
def test_overlapping_windows_give_the_same_bits(terrain, cells, start):
    span = range(start, start + 150)
    whole = land(terrain, span, span, cells)
    for rows, columns in (np.s_[:31, :40], np.s_[77:, 101:], np.s_[50:51, 3:140]):
        piece = land(terrain, span[columns], span[rows], cells)
        assert np.array_equal(piece.heights, whole.heights[rows, columns])
        for name, mask in piece.masks.items():
            assert np.array_equal(mask, whole.masks[name][rows, columns]), name


def test_regions_that_overlap_agree():
    terrain = ALPS.replace(resolution=101)
    first = terrain.build(region=(0.4, 0.5, 0.42, 0.52)).heights
    second = terrain.build(region=(0.41, 0.505, 0.43, 0.525)).heights
    assert np.array_equal(first[25:, 50:], second[:76, :51])


def test_the_size_of_a_block_changes_nothing(monkeypatch):
    span = range(900, 1100)
    expected = land(ALPS, span, span, 2048).heights
    monkeypatch.setattr(pyramid, "BLOCK", 47)
    assert np.array_equal(land(ALPS, span, span, 2048).heights, expected)


def test_a_doubling_loses_exactly_its_halo():
    parent = Window(range(60), range(70), 512)
    fields = {name: np.ones(parent.shape, "f") for name in ("heights", "ruggedness", "rock")}
    made = Doubling(1, 0)(fields, Grain(0, pyramid.child(parent)))
    assert made["heights"].shape == (139 - 2 * HALO, 119 - 2 * HALO)


def test_seamless_land_joins_itself_at_any_scale():
    terrain, along = PLAIN.replace(seamless=True), range(5000, 5100)
    west, east = (land(terrain, range(x - 9, x + 9), along, 8192) for x in (0, 8192))
    south, north = (land(terrain, along, range(y - 9, y + 9), 8192) for y in (0, 8192))
    assert np.array_equal(west.heights, east.heights)
    assert np.array_equal(south.heights, north.heights)


def test_the_detail_reaches_the_edge_of_the_world():
    heights = land(PLAIN.replace(height=5), range(64), range(2048), 4096).heights
    along_edge = np.diff(heights, 2, axis=0).std(axis=0)
    assert 0.6 < along_edge[0] / along_edge[32:].mean() < 1.6


def test_rock_is_rough_while_floors_and_river_beds_are_smooth():
    world = ALPS.replace(resolution=513).build().masks
    span = range(1024, 1024 + 1024)
    roughness = np.abs(fine(land(ALPS, span, span, 4096).heights))[5::8, 5::8]
    slope, sediment, flow = (world[n][129:256, 129:256] for n in ("slope", "sediment", "flow"))
    rock = np.median(roughness[(slope > 0.7) & (sediment < 0.1)])
    for soft in (sediment > 0.9, flow > 0.7, slope < 0.25):
        assert soft.sum() > 50
        assert np.median(roughness[soft]) < 0.15 * rock


def test_protected_ground_gets_no_detail():
    slope = np.tile(np.arange(200.0) * 30, (200, 1))
    shield = np.zeros_like(slope)
    shield[:100] = 1
    terrain = Terrain.from_heightmap(Heightmap(slope, (30, 30), protected=shield), gullies=1)
    kept, cut = (land(terrain, range(900, 964), range(y, y + 64), 1592) for y in (300, 1200))
    assert np.abs(fine(kept.heights)).max() < 0.01 < 0.2 < fine(cut.heights).std()


def test_a_pad_stays_level_however_close_the_look():
    terrain = PLAIN.replace(guides=[Guide("flat", [(0, 0, 1)], radius=0.2)], resolution=65)
    pad = terrain.build(region=(0.499, 0.499, 0.501, 0.501))
    assert pad.heights == pytest.approx(1, abs=1e-6)


def test_a_survey_finer_than_the_world_keeps_its_heights():
    expected = RIDGES - RIDGES.min()
    assert np.allclose(SURVEY.replace(resolution=701).build().heights, expected, atol=0.01)
    heights = land(SURVEY, range(801), range(801), 2800).heights
    error = heights[::4, ::4] - expected[:201, :201]
    assert abs(error.mean()) < 1
    assert error.std() < 0.2 * 30
    without = land(SURVEY.replace(gullies=0), range(801), range(801), 2800).heights
    assert np.diff(heights, 4).std() > 3 * np.diff(without, 4).std()


def test_more_gullies_cut_deeper():
    span = range(2000, 2128)
    depths = [fine(land(PLAIN.replace(gullies=g), span, span, 8192).heights) for g in (0.3, 1)]
    assert depths[1].std() > 1.5 * depths[0].std()


def test_memory_follows_the_window_and_not_the_world():
    prepared, peaks = finish(pipeline_of(ALPS).prepare()), []
    window = Window(range(500, 628), range(500, 628), 1024)
    finish(prepared.land(window))
    for cells in (4096, 2**18):
        tracemalloc.start()
        finish(prepared.land(replace(window, cells=cells, counts=(0, 0))))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0] < 30 * 2**20


def test_water_on_a_plane_runs_straight_downhill_for_its_steps():
    heights = np.tile(np.arange(40, dtype="f"), (40, 1))
    assert np.all(drainage_area(heights, np.full_like(heights, 0.5), 3) == 8)


@pytest.mark.parametrize("changes", [{"height": 0}, {"height": 1e6, "size": 1e-3}, {"layers": 1}])
def test_extreme_land_stays_finite(changes):
    heights = PLAIN.replace(resolution=33, **changes).build(region=(0.5, 0.5, 0.501, 0.501)).heights
    assert np.isfinite(heights).all()
