"""Material presets: a look, its colours, and any other settings of `Material`."""

from typing import Any

PRESETS: dict[str, dict[str, Any]] = {
    "marble": {
        "look": "marble",
        "colors": ["#eeece8", "#92969f", "#b5ab9c", "#85858b", "#625e5b"],
        "roughness": 0.1,
    },
    "black_marble": {
        "look": "marble",
        "colors": ["#0c0c0e", "#26262b", "#4d463c", "#b9b3a6", "#f0ebe0"],
        "roughness": 0.08,
    },
    "wood": {
        "look": "wood",
        "colors": ["#d0ae80", "#b38b5c", "#8f683f", "#644326"],
        "roughness": 0.42,
    },
    "walnut": {
        "look": "wood",
        "colors": ["#80603f", "#523826", "#3a2518", "#20130b"],
        "roughness": 0.36,
    },
    "stone": {
        "look": "stone",
        "colors": ["#7f7d79", "#93816a", "#c4beb2", "#2b2a29"],
        "roughness": 0.8,
    },
    "lava": {
        "look": "lava",
        "colors": ["#141111", "#3a3634", "#6e0d00", "#f04a00", "#ffb800"],
        "strength": 2.2,
        "roughness": 0.7,
    },
    "water": {"look": "water", "colors": ["#a5d6e2", "#d2eff1"], "roughness": 0.02},
    "clouds": {"look": "clouds", "colors": ["#f4f7ff", "#ffffff"], "strength": 14},
    "fractal": {"look": "fractal", "colors": ["#33383f", "#d9d6cf"], "roughness": 0.6},
    "turbulence": {"look": "turbulence", "colors": ["#2b2622", "#ddd3c2"], "roughness": 0.6},
}
