"""All that differs between Blender 4.2 and 5.2."""

from collections.abc import Iterator
from typing import Any, cast

import bpy
from bpy.types import (
    ID,
    Action,
    AnimData,
    Material,
    Modifier,
    NlaStrip,
    NodesModifier,
    NodeTree,
    World,
)

from .guards import present

_VERSION: tuple[int, ...] = tuple(bpy.app.version)

PATH_OPTIONS: Any = {"PATH_SUPPORTS_BLEND_RELATIVE"} if _VERSION >= (4, 5) else set()
"""The options of a property whose path may start with `//`."""

HAS_WORKING_SPACE = _VERSION >= (5, 0)
"""Whether a file may hold its colours in another space than Rec. 709."""


def material_tree(material: Material | World) -> NodeTree:
    """The material's node tree, which older versions only make on request."""
    if _VERSION < (5, 0):
        material.use_nodes = True
    return present(material.node_tree)


def fcurves(action: Action | None, slot: "bpy.types.ActionSlot | None") -> Any:
    """The collection of curves that an action holds for one slot, or None."""
    if action is None or _VERSION < (4, 4):
        return getattr(action, "fcurves", None)
    strips: Iterator[Any] = (strip for layer in action.layers for strip in layer.strips)
    bag = next((strip.channelbag(slot) for strip in strips), None) if slot else None
    return bag and bag.fcurves


def slot_of(user: AnimData | NlaStrip) -> Any:
    """The slot that animation data or an NLA strip plays. Actions had none before 4.4."""
    return getattr(user, "action_slot", None)


def modifier_input(modifier: Modifier, identifier: str) -> tuple[Any, str]:
    """The owner of a Geometry Nodes modifier's input, and the input's path from that owner."""
    if hasattr(modifier, "properties"):
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def take_collections(modifier: Modifier, identifier: str) -> None:
    """Have the field of a modifier's input read "Collection". Older versions would show "ID"."""
    if not hasattr(modifier, "properties") and identifier in modifier.keys():  # noqa: SIM118
        present(modifier.id_properties_ui(identifier)).update(id_type="COLLECTION")


def get_modifier_input(modifier: Modifier, identifier: str) -> object:
    """The value of one input of a Geometry Nodes modifier."""
    owner, _ = modifier_input(modifier, identifier)
    return modifier.get(identifier) if owner == modifier else getattr(owner, "value", None)


def set_modifier_input(modifier: Modifier, identifier: str, value: object) -> None:
    """Set one input of a Geometry Nodes modifier."""
    owner, _ = modifier_input(modifier, identifier)
    if owner != modifier:
        owner.value = value
    elif isinstance(value, tuple):
        modifier[identifier][:] = value  # in place: a new array would be of doubles
    elif value is None or isinstance(value, ID):
        if modifier.get(identifier) != value:
            modifier[identifier] = value
            # Only setting the group makes Blender look again at what the modifier depends on.
            nodes = cast(NodesModifier, modifier)
            nodes.node_group = nodes.node_group
    else:
        modifier[identifier] = type(modifier[identifier])(value)
    present(modifier.id_data).update_tag()


def set_modifier_attribute(modifier: Modifier, identifier: str, name: str) -> None:
    """Make one input of a Geometry Nodes modifier read an attribute or vertex group."""
    owner, _ = modifier_input(modifier, identifier)
    if owner != modifier:
        owner.type, owner.attribute_name = "ATTRIBUTE", name
    else:
        modifier[f"{identifier}_use_attribute"] = True
        modifier[f"{identifier}_attribute_name"] = name


def expose_bundled_modules() -> None:
    """A newer bpy module has OpenImageIO, but keeps it off the path until asked."""
    if expose := getattr(bpy.utils, "expose_bundled_modules", None):
        expose()
