"""Noisy motion as keys. Transforms go on the delta channels, which add to the user's keys."""

import numpy as np
from bpy.types import ID, Object
from mathutils import Euler, Quaternion

from ...core.arrays import Array
from ...core.errors import ValueNoiseError, refusal
from ...core.motion.motion import Motion, motion_offsets
from .. import compat, guards, stored
from ..nodes.groups import inputs_of
from ..nodes.looks import look_node
from ..textures import displace
from . import keys

MOST_FRAMES = 200_000
_ROTATIONS = ("delta_rotation_euler", "delta_rotation_quaternion")


def frame_range(start: int, end: int) -> range:
    """The frames from start to end, both included."""
    if not 0 <= end - start < MOST_FRAMES:
        raise refusal("the frame range", (start, end), f"it must hold 1 to {MOST_FRAMES} frames")
    return range(start, end + 1)


def _target(obj: Object, channel: str) -> tuple[ID, str]:
    if channel == "power":
        if obj.type != "LIGHT":
            raise ValueNoiseError("only a light has power")
        return guards.present(obj.data), "energy"
    if channel != "rotation":
        return obj, f"delta_{channel}"
    if obj.rotation_mode == "AXIS_ANGLE":
        raise ValueNoiseError("Axis Angle rotation has no delta to key; use Euler or Quaternion")
    return obj, _ROTATIONS[obj.rotation_mode == "QUATERNION"]


def animate(obj: Object, channel: str, motion: Motion, frames: range, fps: float) -> None:
    """Key one channel of an object, in place of any earlier noise there."""
    data, path = _target(obj, channel)
    keys.check_free(data, path)
    rest = keys.rest_value(data, path)
    axes = range(min(len(rest), 3))
    offsets = np.stack(
        [motion_offsets(motion, f"{data.name} {channel} {n}", frames, fps) for n in axes], 1
    )
    keys.write(data, path, frames, _applied(channel, rest, offsets))


def _applied(channel: str, rest: Array, offsets: Array) -> Array:
    if len(rest) == len(Quaternion()):
        turned = [
            Euler(angles).to_quaternion() @ Quaternion(rest.tolist()) for angles in offsets.tolist()
        ]
        return np.array(turned)
    values: Array = rest * (1 + offsets) if channel == "scale" else rest + offsets
    return np.maximum(values, 0) if channel == "power" and rest[0] >= 0 else values


def offset_of(obj: Object, sources: list[str]) -> tuple[ID, str]:
    """The data and path of the offset in the object's noise "modifier" or solid "material"."""
    modifier, material = displace.noise_modifier(obj), obj.active_material
    if "modifier" in sources and modifier and "Offset" in (inputs := inputs_of(modifier)):
        owner, path = compat.modifier_input(modifier, inputs["Offset"])
        return obj, owner.path_from_id() + (path if owner == modifier else f".{path}")
    node = material and stored.state(material) and look_node(material, stored.built(material).look)
    if "material" in sources and material and node and (offset := node.inputs.get("Offset")):
        guards.check_editable(material)
        if offset.is_linked:
            raise ValueNoiseError(f"the offset of {material.name} is linked to another node")
        return guards.present(material.node_tree), offset.path_from_id("default_value")
    raise ValueNoiseError(f"it has no Value Noise {' or '.join(sources)} with an offset")


def slide(data: ID, path: str, velocity: Array, frames: range, fps: float) -> None:
    """Key an offset to move steadily, by so much each second."""
    keys.check_free(data, path)
    ends = [frames[0], max(frames[-1], frames[0] + 1)]
    seconds = np.array([[0], [(ends[1] - ends[0]) / fps]])
    keys.write(data, path, ends, keys.rest_value(data, path) + seconds * velocity, extrapolate=True)


def clear(obj: Object) -> list[str]:
    """Take the noise off an object, its data and its materials. Tells why any channel was left."""
    trees = {slot.material.node_tree for slot in obj.material_slots if slot.material}
    owners: list[ID] = [data for data in (obj, obj.data, *trees) if data]
    channels = [(data, path) for data in owners for path in keys.keyed_paths(data)]
    left = []
    for data, path in channels:
        try:
            keys.check_free(data, path)
            keys.clear(data, path)
        except ValueNoiseError as error:
            left.append(str(error))
    if len(left) == len(channels):
        raise ValueNoiseError("; ".join(left) or "it has no noise keys")
    return left
