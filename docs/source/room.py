"""A kitchen made of plain boxes and the material presets at their defaults."""

import math
from functools import cache

import bpy
from mathutils import Matrix
from PIL import Image

from valuenoise_addon import api
from valuenoise_addon.blender.nodes.builder import Graph
from valuenoise_addon.blender.textures.assign import assign

from . import PICTURES, studio
from .sheets import save_sheet

Span = tuple[float, float]

VIEWS = {
    "room": ((3.5, -4.7, 1.3), (1.45, -0.9, 1.3), 27),
    "floor": ((1.25, -3.35, 0.27), (1.1, -3.17, 0), 26),
    "table": ((2.22, -2.98, 0.92), (2.02, -2.78, 0.73), 26),
    "counter": ((1.62, -0.52, 1.13), (1.42, -0.22, 0.95), 24),
}
"""Each camera's place, target and lens. All but the first are about 30 cm from their subject."""

LEAK = 0.07
"""Walls don't stop the world's light in EEVEE, so there it is dimmed to this share."""


@cache
def _material(preset: str) -> bpy.types.Material:
    return api.add_material(preset, fast=True)


def box(preset: str, *spans: Span, frame: Matrix | None = None) -> None:
    """A scaled cube between the given x, y and z, with its edges eased."""
    sides = [high - low for low, high in spans]
    bpy.ops.mesh.primitive_cube_add(size=1, scale=sides)
    obj = bpy.context.object
    obj.matrix_world = (frame or Matrix()) @ Matrix.Translation([sum(s) / 2 for s in spans])
    bevel = obj.modifiers.new("Edges", "BEVEL")
    bevel.width, bevel.segments = 0.003, 2
    assign(obj, _material(preset))


def _at(x: float, y: float, degrees: float, z: float = 0) -> Matrix:
    return Matrix.Translation((x, y, z)) @ Matrix.Rotation(math.radians(degrees), 4, "Z")


def _around(middle: float, size: float) -> Span:
    return middle - size / 2, middle + size / 2


def _shell() -> None:
    """The floor, the ceiling, and the walls, of which the left has a window."""
    box("parquet", (-0.2, 4.6), (-5.2, 0.2), (-0.1, 0))
    box("plaster", (-0.2, 4.6), (-5.2, 0.2), (2.7, 2.8))
    box("plaster", (-0.2, 4.6), (0, 0.2), (0, 2.7))
    box("plaster", (4.4, 4.6), (-5.2, 0), (0, 2.7))
    box("plaster", (-0.2, 4.6), (-5.4, -5.2), (0, 2.7))
    for y in ((-5.2, -3.5), (-1.3, 0)):
        box("brick", (-0.25, 0), y, (0, 2.7))
    for z in ((0, 0.6), (2.4, 2.7)):
        box("plaster", (-0.25, -0.03), (-3.5, -1.3), z)
    box("travertine", (-0.25, 0.05), (-3.5, -1.3), (0.6, 0.64))
    for y in (-3.47, -2.76, -2.04, -1.33):
        box("oak", (-0.19, -0.13), _around(y, 0.06), (0.64, 2.4))
    for z in (0.67, 1.85, 2.37):
        box("oak", (-0.185, -0.135), (-3.5, -1.3), _around(z, 0.06))


def _kitchen() -> None:
    """A marble counter over walnut doors, under a tiled wall with shelves."""
    box("glazed_tiles", (0, 3.04), (-0.015, 0), (0.92, 2.7))
    box("white_marble", (0, 3.04), (-0.66, 0), (0.87, 0.92))
    box("white_marble", (2.99, 3.04), (-0.66, 0), (0, 0.87))
    box("slate", (0, 2.99), (-0.58, 0), (0, 0.87))
    for door in range(6):
        x = _around(0.25 + door * 0.498, 0.492)
        box("black_walnut", x, (-0.62, -0.6), (0.1, 0.68))
        box("black_walnut", x, (-0.62, -0.6), (0.686, 0.85))
    for z in (1.45, 1.82):
        box("oak", (0.25, 1.85), (-0.25, 0), (z, z + 0.04))
    for preset, x, z, width, height in (
        ("onyx", 0.5, 1.49, 0.13, 0.22),
        ("travertine", 0.7, 1.49, 0.11, 0.14),
        ("mahogany", 1.5, 1.49, 0.3, 0.1),
        ("concrete", 1.6, 1.86, 0.12, 0.18),
        ("pine", 0.62, 1.86, 0.36, 0.13),
        ("granite", 2.5, 0.92, 0.15, 0.2),
    ):
        box(preset, _around(x, width), (-0.19, -0.06), (z, z + height))
    box("maple", (-0.2, 0.2), (-0.12, 0.12), (0, 0.03), frame=_at(1.12, -0.27, 12, 0.92))
    box("bookmatched_marble", (3.04, 4.4), (-0.02, 0), (0, 2.7))


def _legs(preset: str, frame: Matrix, half: Span, height: float, thickness: float) -> None:
    """Four legs, and the rails between their tops."""
    rail = (height - thickness * 1.3, height)
    for side in (-1, 1):
        x, y = side * half[0], side * half[1]
        box(preset, (-half[0], half[0]), _around(y, 0.02), rail, frame=frame)
        box(preset, _around(x, 0.02), (-half[1], half[1]), rail, frame=frame)
        for end in (x, -x):
            box(preset, _around(end, thickness), _around(y, thickness), (0, height), frame=frame)


def _table(frame: Matrix) -> None:
    _legs("oak", frame, (0.68, 0.34), 0.71, 0.07)
    for board in range(5):
        box("oak", (-0.82, 0.82), _around(board * 0.176 - 0.352, 0.177), (0.71, 0.75), frame=frame)
    box("green_marble", (-0.3, 0.12), (-0.11, 0.13), (0.75, 0.775), frame=frame @ _at(0, 0, 10))


def _chair(frame: Matrix) -> None:
    _legs("black_walnut", frame, (0.18, 0.18), 0.43, 0.035)
    box("black_walnut", (-0.21, 0.21), (-0.21, 0.2), (0.43, 0.455), frame=frame)
    for x in (-0.18, 0.18):
        box("black_walnut", _around(x, 0.035), _around(0.18, 0.035), (0.455, 0.86), frame=frame)
    for z in (0.66, 0.79):
        box("black_walnut", (-0.17, 0.17), _around(0.18, 0.018), _around(z, 0.08), frame=frame)


def build() -> None:
    """Make the room, with sun through its window."""
    scene = studio.begin()
    _material.cache_clear()
    _shell()
    _kitchen()
    _table(_at(1.3, -2.45, 0))
    for place in ((0.95, -1.9, 4), (1.65, -1.85, -8), (0.36, -2.45, 90)):
        _chair(_at(*place))
    scene.world.node_tree.nodes["Background"].inputs[0].default_value = (2.6, 2.9, 3.3, 1)
    scene.cycles.max_bounces, scene.eevee.use_raytracing = 4, True
    scene.cycles.caustics_reflective, scene.cycles.sample_clamp_indirect = False, 3
    studio.light("SUN", (-5, -1.4, 3.3), energy=9, color=(1, 0.93, 0.82), angle=0.02)
    studio.light("AREA", (-0.4, -2.4, 1.5), (2, -2.2, 1.2), energy=65, size=1.9)
    studio.light("AREA", (2.8, -5.1, 1.8), (2, 0, 1.2), energy=45, size=2.2)
    studio.light("AREA", (2, -1.1, 2.65), (2, -0.9, 0), energy=32, size=1)


def _daylight(share: float) -> None:
    """Let so much of the world's light in. The camera sees all of it through the window."""
    graph = Graph(bpy.context.scene.world.node_tree)
    strength = graph.mad(graph.add("LightPath")["Is Camera Ray"], 1 - share, share)
    graph.feed(graph.tree.nodes["Background"].inputs["Strength"], strength)


def view(name: str, size: tuple[int, int], samples: int, engine: str = "CYCLES") -> Image.Image:
    """The room from one of its cameras."""
    studio.look(*VIEWS[name])
    camera = bpy.context.scene.camera.data
    camera.clip_end, camera.shift_y = 20, -0.095 * (name == "room")  # which keeps walls upright
    _daylight(1 if engine == "CYCLES" else LEAK)
    return studio.render(size, samples, engine)


def make() -> None:
    """Render it whole, and then from close by, in both engines."""
    build()
    view("room", (1024, 576), 6).save(PICTURES / "room.jpg", quality=88)
    eevee = "BLENDER_EEVEE_NEXT" if bpy.app.version < (5, 0) else "BLENDER_EEVEE"
    views = {
        f"{name}, {label}": view(name, (400, 225), samples, engine)
        for label, engine, samples in (("Cycles", "CYCLES", 4), ("EEVEE", eevee, 12))
        for name in VIEWS
    }
    save_sheet("room_views", views, len(VIEWS))
