"""This add-on's node groups: one of each in a file, stamped with a key and a revision.

Raise a group's revision whenever its nodes change. Saved files keep the revision that they have
until `update` builds the new one inside the same group, which keeps every value, key and link on
the nodes and modifiers that use it. So add inputs at the end, and never rename one.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import cast

import bpy
from bpy.types import Node, NodesModifier, NodeTree, NodeTreeInterfaceSocket

from ...core.arrays import Field
from ...core.settings import FORMAT
from ...core.settings.kinds import is_list
from .. import compat, fingerprints
from ..guards import is_editable, present
from .builder import GROUP_KEY, Graph, interface, lay_out

SHADER, GEOMETRY = "ShaderNodeTree", "GeometryNodeTree"
Builder = Callable[[Graph], None]

FINGERPRINT = "valuenoise_nodes"
_SOCKETS, _REVISION = "valuenoise_sockets", "valuenoise_revision"
_DECLARED: dict[str, "SharedGroup"] = {}


@dataclass(frozen=True)
class SharedGroup:
    """A group that all its users in a file share. Call it to get the file's group."""

    key: str
    """Saved files hold it, so it never changes."""
    name: str
    kind: str
    build: Builder
    revision: int = 1

    def __call__(self) -> NodeTree:
        for group in bpy.data.node_groups:
            fits = group.bl_idname == self.kind and group_key(group) == self.key
            if fits and not (group.library or has_own_sockets(group) or is_outdated(group)):
                return group
        return new_group(self.name, self.kind, self.key, self.build, self.revision)


def shared(
    key: str, name: str, kind: str = SHADER, revision: int = 1
) -> Callable[[Builder], SharedGroup]:
    """Declare the decorated function as the builder of a group that `update` looks after."""

    def declare(build: Builder) -> SharedGroup:
        _DECLARED[key] = SharedGroup(key, name, kind, build, revision)
        return _DECLARED[key]

    return declare


def new_group(name: str, kind: str, key: str, build: Builder, revision: int = 1) -> NodeTree:
    """Build and lay out a group that has one user."""
    group = present(bpy.data.node_groups.new(name, kind))  # type: ignore[arg-type]
    _fill(group, key, build, revision)
    return group


def _fill(group: NodeTree, key: str, build: Builder, revision: int) -> None:
    build(Graph(group))
    lay_out(group)
    group[GROUP_KEY], group[_REVISION] = f"{FORMAT}:{key}", revision
    group[_SOCKETS], group[FINGERPRINT] = _sockets(group), fingerprints.of_nodes(group)


def group_key(group: NodeTree | None) -> str:
    """What one of this add-on's groups was made for, or "" for any other."""
    return str(group.get(GROUP_KEY, "")).partition(":")[2] if group else ""


def revision_of(group: NodeTree) -> int:
    """Groups that were saved before there were revisions are the first."""
    return int(group.get(_REVISION, 1))


def inputs_of(user: NodesModifier | NodeTree) -> dict[str, str]:
    """The identifier of each input of a group, or of a modifier's group, by name."""
    group = user if isinstance(user, NodeTree) else present(user.node_group)
    return {socket.name: socket.identifier for socket in _inputs(group)}


def _inputs(group: NodeTree) -> list[NodeTreeInterfaceSocket]:
    items = interface(group).items_tree
    return [s for s in items if isinstance(s, NodeTreeInterfaceSocket) and s.in_out == "INPUT"]


def _sockets(group: NodeTree) -> str:
    return ",".join(getattr(item, "name", "") for item in interface(group).items_tree)


def has_own_sockets(group: NodeTree) -> bool:
    """Whether the user has added, removed, renamed or moved a socket, and so made it theirs."""
    # A stored group may have no list of its sockets, and then counts as unchanged.
    return group.get(_SOCKETS) not in (None, _sockets(group))


def nested(tree: NodeTree) -> list[NodeTree]:
    """A tree and all the groups that it uses, at any depth."""
    found = [tree]
    for each in found:
        inner = dict.fromkeys(getattr(node, "node_tree", None) for node in each.nodes)
        found.extend(group for group in inner if group and group not in found)
    return found


def is_edited(group: NodeTree) -> bool:
    """Whether the user has changed or keyed the nodes of a group, or of one within it."""
    return any(
        each.animation_data
        or has_own_sockets(each)
        or each.get(FINGERPRINT) != fingerprints.of_nodes(each)
        for each in nested(group)
    )


def is_outdated(group: NodeTree) -> bool:
    """Whether this release has a later revision of a group."""
    declared = _DECLARED.get(group_key(group))
    return bool(declared and revision_of(group) < declared.revision)


def outdated() -> list[NodeTree]:
    """The file's own groups that are in use, and of which there is a later revision."""
    return [g for g in bpy.data.node_groups if is_outdated(g) and g.users and is_editable(g)]


def update() -> list[str]:
    """Bring the unedited groups up to date. Gives the names of the edited ones, which stay."""
    edited = [group for group in outdated() if is_edited(group)]
    spared = {inner for group in edited for inner in nested(group)}
    # The innermost go first, so that the groups around them find them up to date.
    due = sorted((g for g in outdated() if g not in spared), key=lambda g: len(nested(g)))
    formerly_used = {inner for group in due for inner in nested(group)}
    for group in due:
        rebuild(group, _DECLARED[group_key(group)])
    remove_unused(formerly_used)
    for group in filter(is_editable, bpy.data.node_groups[:]):
        name = group.name.removesuffix(".001")  # it may have been built beside one that is gone
        if group_key(group) and name not in bpy.data.node_groups:
            group.name = name
    return [group.name for group in edited]


def remove_unused(candidates: Iterable[NodeTree]) -> None:
    """Delete those of some groups that nothing uses, or that only the others use."""
    left = set(candidates)
    while unused := {group for group in left if not group.users}:
        left -= unused
        bpy.data.batch_remove(unused)


def rebuild(group: NodeTree, declared: SharedGroup) -> None:
    """Replace a group's nodes, and keep its sockets."""
    had = inputs_of(group)
    group.nodes.clear()
    _fill(group, declared.key, declared.build, declared.revision)
    # Blender gave each user a new input before that input had its default.
    for socket in (each for each in _inputs(group) if each.name not in had):
        if (default := getattr(socket, "default_value", None)) is None:
            continue
        value = tuple(default) if is_list(default) else default
        for user in _users(group):
            if isinstance(user, NodesModifier):
                compat.set_modifier_input(user, socket.identifier, value)
            else:
                cast(Field, user.inputs[socket.name]).default_value = value


def _users(group: NodeTree) -> Iterator[Node | NodesModifier]:
    owners = (*bpy.data.materials, *bpy.data.worlds, *bpy.data.lights)
    trees = (*bpy.data.node_groups, *(owner.node_tree for owner in owners))
    for tree in filter(None, trees):
        yield from (node for node in tree.nodes if getattr(node, "node_tree", None) == group)
    for obj in bpy.data.objects:
        yield from (
            m for m in obj.modifiers if isinstance(m, NodesModifier) and m.node_group == group
        )
