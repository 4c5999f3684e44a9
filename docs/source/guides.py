"""Each guide that brings its own surface, as its button adds it, in two lands."""

import bpy
import numpy as np
from PIL import Image

from valuenoise_addon import api

from . import studio
from .sheets import save_sheet

SIZE, SAMPLES = (400, 225), 8

SHOTS = (
    ("volcano", "highlands", 2, False),
    ("plateau", "lakeland", 3, False),
    ("canyon", "highlands", 3, True),
    ("dunes", "highlands", 4, False),
    ("volcano", "mesa", 2, False),
    ("plateau", "countryside", 4, False),
    ("canyon", "mesa", 3, True),
    ("dunes", "coast", 1, False),
)
"""The kind, the preset, its seed, and whether the guide is a path."""

EYES = {
    "volcano": (0.7, -1.9, 0.55),
    "plateau": (1.3, -3.7, 0.5),
    "canyon": (3.6, -1.7, 2.3),
    "dunes": (0.4, -1.45, 0.45),
}
"""Where the camera stands from the guide, in its radii."""

AIM = {"volcano": -0.17, "plateau": -0.2}
"""How far above the guide it looks, in the same."""


def make() -> None:
    """Render them all."""
    save_sheet("guides", {f"{each[0]} in {each[1]}": shot(*each) for each in SHOTS}, 4)


def shot(kind: str, preset: str, seed: int, path: bool) -> Image.Image:
    """One guide in the middle of a land."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.valuenoise.add_terrain(preset=preset.upper(), seed=seed)
    land = bpy.context.view_layer.objects.active
    bpy.ops.valuenoise.add_guide(kind=kind.upper(), path=path)
    bpy.context.view_layer.objects.active = land
    (guide,) = api.settings(land).guides
    middle = np.mean(guide.points, axis=0)
    eye, target = (
        middle + np.multiply(at, guide.radius) for at in (EYES[kind], (0, 0, AIM.get(kind, 0)))
    )
    studio.look(eye.tolist(), target.tolist(), 32)
    bpy.ops.valuenoise.use_camera()
    return studio.render(SIZE, SAMPLES)
