"""Checks on Blender's data: that it exists, has the expected type and is safe to change."""

import zlib
from typing import TypeVar

import numpy as np
from bpy.types import ID, Mesh, Object

from ..core.arrays import Array
from ..core.errors import ValueNoiseError

T = TypeVar("T")


class EditedError(ValueNoiseError):
    """A rebuild would discard changes that the user made by other means."""


def present(value: T | None) -> T:
    """Assert that a value is not None, where Blender's type stubs say that it may be."""
    assert value is not None
    return value


def mesh_of(obj: Object) -> Mesh:
    """The data of an object that is known to be a mesh."""
    assert isinstance(obj.data, Mesh)
    return obj.data


def local_matrix(obj: Object) -> Array:
    """An object's place in its parent's space. Unlike `matrix_local`, it is never stale."""
    return np.array(obj.matrix_parent_inverse @ obj.matrix_basis)


def checksum(contents: bytes) -> str:
    """A CRC-32 to store with generated data, so that a later edit of that data can be detected."""
    return f"{zlib.crc32(contents):08x}"


def is_editable(data: ID) -> bool:
    """Whether changes to the data would be saved."""
    return not (data.library or data.override_library)


def check_editable(data: ID) -> None:
    """Refuse data whose changes wouldn't be saved."""
    if not is_editable(data):
        raise ValueNoiseError(f"{data.name} is linked from another file; make it local first")


def is_pinned(obj: Object) -> bool:
    """Whether a hook or a child refers to the object's vertices by index."""
    hooked = any(modifier.type == "HOOK" for modifier in obj.modifiers)
    return hooked or any(child.parent_type.startswith("VERTEX") for child in obj.children)
