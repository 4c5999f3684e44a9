"""Terrain presets, as changes to the default `Terrain`. Saved operator settings hold names."""

from typing import Any

PRESETS: dict[str, dict[str, Any]] = {
    "alpine": {
        "height": 1.9,
        "noise": {"frequency": 3, "layers": 7, "gain": 0.5},
        "shape": {"warp": 0.45, "falloff": "island", "falloff_strength": 0.35},
        "erosion": {"amount": 1},
        "rock": {"crags": 0.6, "strata": 0.5},
        "surface": {"vertex_colors": True},
    },
    "hills": {
        "height": 0.7,
        "noise": {"frequency": 4, "layers": 5, "gain": 0.4},
        "shape": {"warp": 0.5},
        "erosion": {"amount": 0.8, "valley_size": 0.3, "hardness": 0.4, "soil": 1, "sediment": 0.5},
        "surface": {"vertex_colors": True, "snow_line": 2, "cliffs": 0.3},
    },
    "canyon": {
        "height": 1.2,
        "noise": {"frequency": 3, "layers": 6},
        "shape": {"warp": 0.5, "profile": -0.5, "falloff": "gorge"},
        "erosion": {"amount": 1, "valley_size": 0.15, "hardness": 0.55, "sediment": 0.3, "soil": 0},
        "rock": {"crags": 0.4, "strata": 0.5, "terraces": 5, "terrace_strength": 0.9},
        "surface": {"vertex_colors": True, "snow_line": 2},
    },
    "island": {
        "height": 1.6,
        "sea_level": 0.14,
        "noise": {"frequency": 4, "layers": 7},
        "shape": {"warp": 0.6, "falloff": "island"},
        "erosion": {"amount": 1, "hardness": 0.3, "soil": 0.4},
        "rock": {"crags": 0.4},
        "surface": {"vertex_colors": True, "snow_line": 2},
    },
    "volcano": {
        "height": 2.3,
        "noise": {"frequency": 5, "layers": 7},
        "shape": {"warp": 0.4, "falloff": "volcano"},
        "erosion": {"amount": 0.5, "hardness": 0.15, "sediment": 0.2},
        "rock": {"crags": 0.3},
        "surface": {"vertex_colors": True, "snow_line": 2},
    },
    "dunes": {
        "height": 0.5,
        "noise": {
            "pattern": "ridged",
            "frequency": 7,
            "layers": 2,
            "gain": 0.2,
            "stretch": (1, 0.4),
        },
        "shape": {"warp": 0.5, "wind": 0.4, "profile": 0.3},
        "surface": {"vertex_colors": True, "snow_line": 2},
    },
    "sea": {
        "height": 0.4,
        "noise": {"pattern": "ridged", "frequency": 6, "layers": 7, "stretch": (1, 0.5)},
        "shape": {"warp": 0.5, "wind": 0.3, "profile": 0.3},
        "surface": {"vertex_colors": True},
    },
    "fractal": {},
    "turbulence": {"noise": {"pattern": "turbulence"}},
    "marble": {"height": 0.7, "noise": {"pattern": "marble", "stripes": 3, "swirl": 1.5}},
    "wood": {
        "height": 0.4,
        "noise": {"pattern": "wood", "frequency": 3, "layers": 2, "gain": 0.25},
    },
}
