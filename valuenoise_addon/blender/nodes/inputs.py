"""Settings whose values Blender keeps as the inputs of a group node or of a modifier."""

from collections.abc import Mapping
from typing import TypeVar

from bpy.types import Node, NodesModifier

from ...core.arrays import Field
from ...core.settings import Setting, Settings, declared
from ...core.settings.kinds import Number
from .. import compat
from .builder import Graph, Socket, constant, set_constant
from .groups import inputs_of

S = TypeVar("S", bound=Settings)
Holder = Node | NodesModifier | None


def declare(graph: Graph, item: Setting, subtype: str = "") -> Socket:
    """Give a group the input for a number, under its label. A socket's limits are soft ones."""
    assert isinstance(item.kind, Number)
    low, high = item.kind.soft or (item.kind.low, item.kind.high)
    looks = {"min_value": low, "max_value": high, "description": item.help}
    subtype = subtype or ("NONE" if item.kind.soft else "FACTOR")
    return graph.input(item.label, "Float", item.default, subtype=subtype, **looks)


def values(holder: Holder) -> dict[str, Field]:
    """What each input holds, by name."""
    if isinstance(holder, NodesModifier):
        return {name: compat.get_modifier_input(holder, i) for name, i in inputs_of(holder).items()}
    sockets = (each for each in holder.inputs if hasattr(each, "default_value")) if holder else ()
    return {socket.name: constant(socket) for socket in sockets}


def set_values(holder: Holder, new: Mapping[str, Field]) -> None:
    """Set those of the named inputs that there are."""
    for name in values(holder).keys() & new.keys():
        if isinstance(holder, NodesModifier):
            compat.set_modifier_input(holder, inputs_of(holder)[name], new[name])
        elif holder:
            set_constant(holder.inputs[name], new[name])


def read(cls: type[S], holder: Holder) -> S:
    """The settings that the inputs hold. One with no input has its default."""
    found = values(holder)
    return cls(**{name: found[s.label] for name, s in declared(cls).items() if s.label in found})


def write(settings: Settings, holder: Holder) -> None:
    """Set the inputs from the settings."""
    known = declared(type(settings)).items()
    set_values(holder, {item.label: getattr(settings, name) for name, item in known})
