"""Switches a scene to the scenery's World and camera, and back to what it had."""

from typing import Any

from bpy.types import ID, Camera, Object, Scene, World

from .. import parts
from ..guards import present
from ..nodes.builder import of_kind
from ..terrain import cameras
from ..terrain.part import Part
from .camera import CAMERA
from .world import SKY

SWITCHED: dict[str, Part[Any]] = {"world": SKY, "camera": CAMERA}
"""The scene's properties that are switched to a part."""

_FORMER = "valuenoise_former_"
"""Starts the names under which a scene keeps what it had, so that saving doesn't drop it."""

_CARRIED = {
    "mist_settings": ("use_mist", "start", "depth", "falloff", "intensity", "height"),
    "light_settings": ("distance", "ao_factor"),
    "cycles_visibility": ("camera", "diffuse", "glossy", "transmission", "scatter"),
}
"""A World's Mist pass, its ambient occlusion, and the rays that see it."""


def _offered(scene: Scene, name: str) -> dict[Object, ID]:
    """The worlds or the cameras of the scene's terrains."""
    found = {obj: SWITCHED[name].of(obj) for obj in scene.objects}
    return {obj: data for obj, data in found.items() if data}


def switch(scene: Scene, name: str, data: ID | None) -> None:
    """Set the scene's "world" or "camera", and remember the artist's own."""
    current = getattr(scene, name)
    if current not in _offered(scene, name).values():
        scene.pop(_FORMER + name, None)
        if current:
            scene[_FORMER + name] = current
    setattr(scene, name, data)


def switch_back(scene: Scene, name: str, obj: Object) -> None:
    """To another terrain's scenery if there is any, and else to what the scene had before."""
    current = getattr(scene, name)
    others = [data for owner, data in _offered(scene, name).items() if owner != obj]
    former = others[-1] if others else scene.pop(_FORMER + name, None)
    if not current or parts.is_deleted(current) or current == SWITCHED[name].of(obj):
        setattr(scene, name, None if former and parts.is_deleted(former) else former)
    elif former and not former.users:
        former.use_fake_user = True


def carry_over(former: World | None, sky: World | None) -> None:
    """Give a new sky those of a World's settings that a shot may depend on."""
    if not former or not sky:
        return
    for group, names in _CARRIED.items():
        old, new = getattr(former, group, None), getattr(sky, group, None)
        for name in (name for name in names if hasattr(old, name)):
            setattr(new, name, getattr(old, name))
    sky.lightgroup = former.lightgroup


def _has_volume(world: World | None) -> bool:
    output = (
        of_kind(world.node_tree, "ShaderNodeOutputWorld") if world and world.node_tree else None
    )
    return bool(output and output.inputs[1].is_linked)


def conflicts(scene: Scene, obj: Object) -> list[str]:
    """What in a scene's set-up overrules the scenery, or stays behind with its former camera."""
    former, own = scene.get(_FORMER + "camera"), CAMERA.of(obj)
    optics = former.data if own and former and isinstance(former.data, Camera) else None
    left = optics and {
        "depth of field": present(optics.dof).use_dof,
        "lens shift": optics.shift_x or optics.shift_y,
        "projection": optics.type != "PERSP",
        "animation": former.animation_data or former.constraints or optics.animation_data,
        "background images": optics.background_images,
    }
    kept = ", ".join(name for name, has in (left or {}).items() if has)
    suns = [
        o.name for o in scene.objects if getattr(o.data, "type", "") == "SUN" and not o.hide_render
    ]
    sky, layers = SKY.of(obj), scene.view_layers
    world = scene.get(_FORMER + "world")
    found = {
        "Markers on the timeline choose the camera, so renders use theirs": (
            any(camera != scene.camera for camera in cameras.of_scene(scene))
        ),
        f"{former and former.name} keeps its {kept}; Use Camera shoots with it": kept,
        f"The volume of {world and world.name} is not in the sky": sky and _has_volume(world),
        "Film is set to Transparent, which hides the sky": sky and scene.render.film_transparent,
        "A view layer's World Override hides the sky": sky
        and any(v.world_override for v in layers),
        f"The sky has its own sun, and {', '.join(suns)} adds to it": sky and suns,
    }
    return [text for text, applies in found.items() if applies]
