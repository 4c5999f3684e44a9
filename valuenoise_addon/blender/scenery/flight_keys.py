"""A flight as ordinary keys on the scenery's camera, with a note of what was asked for."""

import json
import math
from dataclasses import asdict, dataclass
from typing import Self

import bpy
import numpy as np
from bpy.types import FCurve, Object, Scene

from ...core.arrays import Array
from ...core.motion.motion import PRESETS, Motion
from ...core.noise import Noise
from ...core.scenery.flights.route import FlightKeys
from ...core.scenery.flights.settings import Course, Flight
from .. import compat, space
from ..guards import present
from ..motion import animate, keys

SHAKE = 0.008
"""The most radians by which a handheld camera turns."""


@dataclass(frozen=True)
class FlightPlan:
    """All that a flight is found from, besides the land. A new land gets a new flight from it."""

    flight: Flight
    course: Course
    first_frame: int
    fps: float

    @classmethod
    def for_scene(cls, flight: Flight, course: Course, scene: Scene) -> Self:
        render = present(scene.render)
        return cls(flight, course, scene.frame_start, render.fps / render.fps_base)

    @classmethod
    def of(cls, camera: Object | None) -> Self | None:
        """That of a camera which flies."""
        if not camera or not camera.get(space.KEYED):
            return None
        flight, course, *timing = json.loads(camera[space.KEYED]).values()
        return cls(Flight(**flight), Course(**course), *timing)

    @property
    def view_kind(self) -> str:
        return "ground" if self.flight.kind == "walk" else "vista"

    @property
    def frames(self) -> range:
        count = max(round(self.flight.seconds * self.fps), 2)
        return range(self.first_frame, self.first_frame + count)


def write(camera: Object, plan: FlightPlan, found: FlightKeys) -> None:
    """Key a camera that has no animation."""
    # In this order it rolls about its own axis, is pitched, and is then turned about the vertical.
    camera.rotation_mode = "YXZ"
    values, slopes = _channels(found.values), _channels(found.slopes)
    values[:, 3] += math.pi / 2
    for path in ("location", "rotation_euler"):
        camera.keyframe_insert(path, frame=plan.first_frame, group="Flight")
    animation = present(camera.animation_data)
    for curve in compat.fcurves(animation.action, compat.slot_of(animation)):
        column = curve.array_index + 3 * (curve.data_path != "location")
        _fill(curve, found.frames + plan.first_frame, values[:, column], slopes[:, column])
    if plan.flight.handheld:
        speed, layers, gain = (PRESETS["handheld"][name] for name in ("speed", "layers", "gain"))
        noise = Noise(seed=plan.flight.seed, frequency=1, layers=layers, gain=gain)
        motion = Motion("rotation", SHAKE, speed, noise=noise)
        animate.animate(camera, "rotation", motion, plan.frames, plan.fps)
    camera[space.KEYED] = json.dumps(asdict(plan))
    camera.update_tag(refresh={"OBJECT", "TIME"})


def clear(camera: Object) -> None:
    """Take a flight off a camera, if it has one."""
    if not camera.pop(space.KEYED, None):
        return
    for path in keys.keyed_paths(camera):
        keys.clear(camera, path)
    action = camera.animation_data and camera.animation_data.action
    camera.animation_data_clear()
    camera.rotation_mode = "XYZ"
    if action and not action.users:
        bpy.data.actions.remove(action)


def _channels(values: Array) -> Array:
    """Location and rotation, from the columns of `FlightKeys`."""
    x, y, z, bearing, pitch, roll = values.T
    return np.column_stack([x, y, z, pitch, roll, -bearing])


def _fill(curve: FCurve, frames: Array, values: Array, slopes: Array) -> None:
    """Handles a third of the way to the next key make a Bézier curve the Hermite one."""
    points, gaps = curve.keyframe_points, np.diff(frames) / 3
    points.clear()
    points.add(len(frames))
    for point in points:
        point.handle_left_type = point.handle_right_type = "ALIGNED"
    before, after = -np.append(gaps[0], gaps), np.append(gaps, gaps[-1])
    for name, offset in (("co", 0), ("handle_left", before), ("handle_right", after)):
        pairs = np.column_stack([frames + offset, values + slopes * offset])
        points.foreach_set(name, pairs.astype(np.float32).ravel())
