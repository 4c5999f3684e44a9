"""One way to bring a mesh, an image or a material in line with its settings."""

from collections.abc import Callable
from enum import Enum
from typing import Any

import bpy
from bpy.types import ID, Material, Mesh, Object

from .. import core
from ..core.errors import ValueNoiseError, refusal
from ..core.materials.picture import Picture
from ..core.steps import Steps, finish
from ..core.terrain import Terrain
from . import guards, migrations, stored
from .terrain import guides, transforms
from .terrain import mesh as terrain
from .textures import image, material

Commit = Callable[[Any], Steps[None] | None]
"""Changes the data at once. It may give further steps, in which the data's parts follow."""

_REBUILDS: dict[str, Callable[[Any, bool], Steps[Commit]]] = {
    "MESH": terrain.rebuild,
    "IMAGE": image.rebuild,
    "MATERIAL": material.rebuild,
}


class State(Enum):
    """Where data stands between its settings and its contents."""

    CURRENT = "It is what its settings describe"
    PREVIEWING = "It shows a coarse likeness, until its settings rest"
    BUILDING = "The full build is under way"
    WAITING = "A rebuild would discard edits, so it waits for an answer"
    REFUSED = "Its settings can't be built, so it stays as it was"


def state(data: ID, building: bool = False) -> State:
    """The state that the stored flags spell out. Only the caller knows of a build under way."""
    kept = stored.properties(data)
    if building:
        return State.BUILDING
    if getattr(kept, "previewing", False):
        return State.PREVIEWING
    if kept.error:
        return State.WAITING if kept.edited else State.REFUSED
    return State.CURRENT


def owner(data: ID) -> ID:
    """The data that holds the settings: for a terrain's object, that is its mesh."""
    kept = data.data if isinstance(data, Object) else data
    if not isinstance(kept, ID) or kept.id_type not in _REBUILDS or not stored.state(kept):
        raise refusal("data", getattr(data, "name", data), "Value Noise did not make it")
    return kept


def with_guides(data: ID) -> ID:
    """The user has asked for a rebuild outright, so guides that were set aside count again."""
    if isinstance(data, Mesh) and guards.is_editable(data):
        guides.resume(data)
    return data


def wanted(data: ID) -> Terrain | Picture | core.Material:
    """The settings as the user has left them."""
    if isinstance(data, Material):
        return material.wanted(data)
    return stored.wanted(Terrain, data) if isinstance(data, Mesh) else stored.wanted(Picture, data)


def take_stock(data: ID) -> bool:
    """Catch up with what Blender did: loading, appending, duplicating or applying a transform.

    Tells whether a transform has made a terrain's parts stale.
    """
    migrations.migrate(data)
    if not isinstance(data, Mesh):
        return False
    transformed = transforms.notice(data)
    guides.claim(data, stored.built(data).guides)
    return transformed


def begin(data: ID, discard_edits: bool = False) -> Steps[Commit]:
    """Start a rebuild. The steps hold no Blender data, so undo and deletion can't upset them."""
    guards.check_editable(data)
    take_stock(data)
    return _REBUILDS[data.id_type](data, discard_edits)


def update(data: ID, discard_edits: bool = False) -> None:
    """Rebuild at once. A refusal leaves the data as it was, and is noted for the panel."""
    try:
        if following := finish(begin(data, discard_edits))(data):
            finish(following)
    except ValueNoiseError as error:
        note(data, error)
        raise


def note(data: ID, error: ValueNoiseError) -> None:
    """Keep a refusal on the data, where the panel shows it."""
    kept = stored.properties(data)
    kept.error, kept.edited = str(error), isinstance(error, guards.EditedError)


def is_unsettled(data: ID) -> bool:
    """Whether a change has left a preview or a refusal behind."""
    return state(data) is not State.CURRENT


def terrains() -> list[Mesh]:
    """The meshes of all the local terrains."""
    return [mesh for mesh in bpy.data.meshes if stored.state(mesh) and guards.is_editable(mesh)]


def everything() -> list[ID]:
    """All the local data that this add-on can rebuild."""
    kept = (*bpy.data.meshes, *bpy.data.images, *bpy.data.materials)
    return [data for data in kept if stored.state(data) and guards.is_editable(data)]
