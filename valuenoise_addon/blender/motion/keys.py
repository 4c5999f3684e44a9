"""Writes ordinary keys, and tells this add-on's from the user's.

Each data-block notes the channels that were keyed: their values before, and a checksum of the
keys. Keys that the user has since changed count as the user's own.
"""

import contextlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import TypedDict, cast

import bpy
import numpy as np
from bpy.types import ID, AnimData, FCurve, NlaStrip

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.recipe import check_format
from ...core.settings import FORMAT
from .. import compat, guards

_NOTES = "valuenoise_keys"
_LINEAR = 1


class _Note(TypedDict):
    rest: list[float]
    checksum: int


def _notes(data: ID) -> dict[str, _Note]:
    kept = json.loads(data.get(_NOTES, "null")) or {"format": FORMAT, "channels": {}}
    check_format(kept["format"])
    notes: dict[str, _Note] = dict(kept["channels"])
    for path in list(notes):
        if moved := _renamed(data, path, notes):
            notes[moved] = notes.pop(path)
    return notes


def _renamed(data: ID, path: str, notes: dict[str, _Note]) -> str | None:
    """Where a channel's keys are now, if its modifier or node has been given another name."""
    paths = {curve.data_path for curve in _action_curves(_animation(data))}
    if path in paths:
        return None
    for other in sorted(paths - notes.keys()):
        same_kind = other.partition("[")[0] == path.partition("[")[0]
        if same_kind and _checksum(_curves(data, other)) == notes[path]["checksum"]:
            return str(other)
    return None


def _keep(data: ID, notes: dict[str, _Note]) -> None:
    if notes:
        data[_NOTES] = json.dumps({"format": FORMAT, "channels": notes})
    else:
        data.pop(_NOTES, None)


def _animation(data: ID) -> AnimData | None:
    return getattr(data, "animation_data", None)


def _action_curves(user: AnimData | NlaStrip | None) -> Sequence[FCurve]:
    return (user and compat.fcurves(user.action, compat.slot_of(user))) or ()


def _curves(data: ID, path: str) -> list[FCurve]:
    return [curve for curve in _action_curves(_animation(data)) if curve.data_path == path]


def _checksum(curves: Sequence[FCurve]) -> int:
    checksum = 0
    for curve in curves:
        points = np.empty(2 * len(curve.keyframe_points), np.float32)
        curve.keyframe_points.foreach_get("co", points)
        checksum = zlib.crc32(points.tobytes(), checksum + len(curve.modifiers))
    return checksum


def _strips(strips: Iterable[NlaStrip]) -> Iterator[NlaStrip]:
    for strip in strips:
        yield strip
        yield from _strips(strip.strips)


def _strip_paths(animation: AnimData) -> Iterator[str]:
    for track in animation.nla_tracks:
        for strip in _strips(track.strips):
            yield from (curve.data_path for curve in _action_curves(strip))


def animated_paths(data: ID) -> set[str]:
    """Every channel of this data that has keys, a driver or an NLA strip."""
    if not (animation := _animation(data)):
        return set()
    curves = (*_action_curves(animation), *animation.drivers)
    return {*(curve.data_path for curve in curves), *_strip_paths(animation)}


def check_free(data: ID, path: str) -> None:
    """Refuse a channel that the user animates."""
    guards.check_editable(data)
    animation = _animation(data)
    if not animation:
        return
    if animation.use_tweak_mode:
        raise ValueNoiseError("an NLA strip is being tweaked; leave Tweak Mode")
    if animation.action:
        guards.check_editable(animation.action)
    if any(driver.data_path == path for driver in animation.drivers):
        raise ValueNoiseError(f"{path} has a driver")
    if path in _strip_paths(animation):
        raise ValueNoiseError(f"{path} is keyed in an NLA strip")
    curves = _curves(data, path)
    noted = _notes(data).get(path) if curves else None
    if curves and not (noted and noted["checksum"] == _checksum(curves)):
        raise ValueNoiseError(f"{path} has keys of your own")


def keyed_paths(data: ID) -> list[str]:
    """The channels of this data that have been given noise."""
    return list(_notes(data))


def rest_value(data: ID, path: str) -> Array:
    """The channel's value without the noise."""
    noted = _notes(data).get(path) if _curves(data, path) else None
    return np.atleast_1d(np.array(noted["rest"] if noted else data.path_resolve(path), np.float64))


def _own_action(data: ID) -> None:
    """Stop sharing an action, so that its other users don't change."""
    animation = _animation(data)
    if not animation or not animation.action:
        return
    slot = compat.slot_of(animation)
    users = len(slot.users()) if slot else animation.action.users - animation.action.use_fake_user
    if users > 1:
        animation.action = animation.action.copy()


def write(
    data: ID, path: str, frames: Sequence[float], values: Array, extrapolate: bool = False
) -> None:
    """Key a free channel with values shaped (frames, components)."""
    rest = rest_value(data, path)
    _own_action(data)
    if len(_curves(data, path)) < len(rest):
        data.keyframe_insert(path, frame=frames[0], group="Value Noise")
    curves = _curves(data, path)
    for curve in curves:
        points = curve.keyframe_points
        points.clear()
        points.add(len(frames))
        points.foreach_set(
            "co", np.column_stack([frames, values[:, curve.array_index]]).astype("f").ravel()
        )
        points.foreach_set("interpolation", [_LINEAR] * len(frames))
        curve.extrapolation = "LINEAR" if extrapolate else "CONSTANT"
        curve.update()
    _keep(data, {**_notes(data), path: {"rest": rest.tolist(), "checksum": _checksum(curves)}})
    data.update_tag(refresh={"TIME"} if data.id_type == "OBJECT" else set())


def clear(data: ID, path: str) -> None:
    """Take the noise off a free channel, and put back the value that it had."""
    notes = _notes(data)
    rest = notes.pop(path)["rest"]
    if _curves(data, path):
        _own_action(data)
        animation = guards.present(_animation(data))
        for curve in _curves(data, path):
            compat.fcurves(animation.action, compat.slot_of(animation)).remove(curve)
        _set(data, path, rest)
        if not _action_curves(animation):
            action, animation.action = guards.present(animation.action), None
            if not action.users and len(getattr(action, "slots", ())) <= 1:
                bpy.data.actions.remove(action)
            if not (animation.drivers or animation.nla_tracks):
                data.animation_data_clear()
    _keep(data, notes)


def _set(data: ID, path: str, value: list[float]) -> None:
    if len(value) == 1:
        setattr(data, path, value[0])
        return
    with contextlib.suppress(ValueError):  # keys outlive a modifier or node that was removed
        cast(list[float], data.path_resolve(path))[:] = value
