"""A fly-through as an animated picture: Add Terrain and Add Flight, with nothing else."""

import bpy

from . import PICTURES, studio

SEED, SECONDS, FPS = 1, 5, 8
SIZE, SAMPLES = (384, 216), 4


def make() -> None:
    """Render each frame."""
    bpy.ops.wm.read_homefile(use_empty=True)
    scene, frames = bpy.context.scene, []
    scene.render.fps, scene.render.use_persistent_data = FPS, True
    bpy.ops.valuenoise.add_terrain(preset="LAKELAND", seed=SEED)
    bpy.ops.valuenoise.add_flight(seconds=SECONDS)
    for frame in range(scene.frame_start, scene.frame_end + 1):
        scene.frame_set(frame)
        frames.append(studio.render(SIZE, SAMPLES))
    options = {"save_all": True, "append_images": frames[1:], "duration": 1000 // FPS, "loop": 0}
    frames[0].save(PICTURES / "flight.webp", quality=65, **options)
