"""Keeps a terrain's parts in step with it. Each kind is a `Part`, declared in its own module."""

from collections.abc import Iterable
from typing import Any, TypeVar, cast

from bpy.types import ID, Mesh, Object

from ...core.errors import ValueNoiseError
from ...core.steps import Steps, part
from ...core.terrain import Land, Terrain
from .. import parts, space, stored
from ..guards import is_editable
from ..parts import Standing
from . import focus
from .part import Part, Site, Write

P = TypeVar("P", bound=Part[Any])

KINDS: dict[str, Part[Any]] = {}
_EARLIER: list[Part[Any]] = []

_WHY_NOT = {
    Standing.EDITED: "{name} was edited, so it no longer follows the terrain",
    Standing.LINKED: "{name} is linked from another file, so it doesn't follow the terrain",
    Standing.LOST: "The terrain's {label} was deleted",
}


def declare(kind: P) -> P:
    """Have every terrain's rebuild look after this kind of part."""
    KINDS[kind.key] = kind
    return kind


def declare_earlier(kind: P) -> P:
    """Have this look after the parts of its key that an earlier release made, if it `fits` them."""
    _EARLIER.append(kind)
    return kind


def earlier(obj: Object) -> list[Part[Any]]:
    """The kinds that look after those of a terrain's parts which an earlier release made."""
    return [kind for kind in _EARLIER if (data := kind.of(obj)) and kind.fits(obj, data)]


def kinds_of(obj: Object) -> list[Part[Any]]:
    """The kind that looks after each of a terrain's parts, in the order in which they are made."""
    chosen = KINDS | {kind.key: kind for kind in earlier(obj)}
    return sorted(chosen.values(), key=lambda kind: kind.order)


def objects(obj: Object) -> list[Object]:
    """Those of a terrain's parts that are objects."""
    found = (kind.of(obj) for kind in KINDS.values())
    return [data for data in found if isinstance(data, Object)]


def has_requested_parts(obj: Object) -> bool:
    """Whether it has any scenery or a close-up, which also depend on the scene around it."""
    return any(parts.record(obj, key) for key, kind in KINDS.items() if kind.on_request)


def follow(
    mesh: Mesh, terrain: Terrain, land: Land | None = None, *, quick: bool = False
) -> Steps[None]:
    """Bring the parts in line with the mesh; or with `quick`, only those that follow previews."""
    if not is_editable(mesh):
        return
    quick = quick or stored.properties(mesh).previewing
    sites = [Site(obj, terrain, land) for obj in parts.users(mesh) if is_editable(obj)]
    for site in (site for site in sites if not quick and has_requested_parts(site.obj)):
        focus.renew(site.obj)
    work = [(k, site) for site in sites for k in kinds_of(site.obj) if k.previews or not quick]
    yield from _in_turn([_follow(kind, site) for kind, site in work])
    parts.announce(mesh)


def stale(obj: Object) -> list[Part[Any]]:
    """The kinds of a terrain's parts that were made from something else than it now has."""
    site = Site.of(obj)
    return [kind for kind in kinds_of(obj) if kind.of(obj) and kind.is_stale(site)]


def announce_stale(mesh: Mesh) -> None:
    """Say which parts are out of date, after the steps that would renew them were stopped."""
    for obj in filter(is_editable, parts.users(mesh)):
        for kind in stale(obj):
            if parts.standing(kind.owner(obj), kind.key) is Standing.OURS:
                notice = f"The terrain's {kind.label} is out of date"
                parts.say(kind.owner(obj), kind.key, notice, offer=parts.REBUILD)


def renew(obj: Object, kinds: Iterable[Part[Any]]) -> Steps[None]:
    """Give a terrain fresh parts. Any that the user has worked on stay in the file as theirs."""
    yield from _in_turn([_renew(kind, Site.of(obj)) for kind in kinds])


def hand_over(old: Object, new: Object) -> None:
    """Move the parts that the user asked for to a terrain that takes the old one's place."""
    for kind in KINDS.values():
        if kind.on_request and not kind.of(new):
            parts.hand_over(kind.owner(old), kind.owner(new), kind.key)
    for kind in KINDS.values():  # such as the shadows of a sky that has gone
        if not kind.on_request and kind.of(old) and not kind.source(Site.of(old)):
            kind.remove(old)


def make(kind: Part[Any], obj: Object) -> Steps[None]:
    """Give a terrain a part that it lacks."""
    site = Site.of(obj)
    write = yield from kind.plan(site)
    check_unchanged(site)
    commit(kind, site, write)


def check_unchanged(site: Site) -> None:
    """Refuse to write what was planned for a terrain on which the user has since worked."""
    if site.obj.mode != "OBJECT" or site.previewing or stored.built(site.mesh) != site.terrain:
        raise ValueNoiseError(f"{site.obj.name} was changed meanwhile; try again")


def commit(kind: Part[Any], site: Site, write: Write[Any], *, edited: bool = False) -> None:
    """Write a part, put it in its place, and note what it was made from."""
    owner, data = kind.owner(site.obj), kind.of(site.obj)
    if not data:
        parts.release(owner, kind.key)
    elif isinstance(data, Object) and data.data and data.data.users > 1:
        data.data = data.data.copy()  # a linked duplicate of the part is the user's
    made = write(data)
    site.digests.clear()  # the material's part may have recoloured the mesh
    if isinstance(made, Object) and made.parent == site.obj:
        (space.rehome if data else space.seat)(made, kind.place(site, made))
    parts.keep(owner, kind.key, made, kind.source(site), edited=edited)


def _in_turn(tasks: list[Steps[None]]) -> Steps[None]:
    for index, task in enumerate(tasks):
        try:
            yield from part(task, index / len(tasks), (index + 1) / len(tasks))
        except ReferenceError:
            continue  # the user was free to delete the terrain while the steps ran


def _is_users(kind: Part[Any], standing: Standing) -> bool:
    return standing in _WHY_NOT and not (kind.keeps_edits and standing is Standing.EDITED)


def _follow(kind: Part[Any], site: Site) -> Steps[None]:
    owner, key = kind.owner(site.obj), kind.key
    standing = parts.standing(owner, key, unedited=True)
    unwanted = standing is Standing.LOST and not kind.on_request and not kind.source(site)
    if (standing is Standing.ABSENT or unwanted) and parts.record(owner, key):
        parts.release(owner, key)
        standing = Standing.ABSENT
    if standing is Standing.ABSENT and kind.on_request:
        return
    if not _is_users(kind, standing) and kind.is_stale(site):
        try:
            standing = yield from _update(kind, site)
        except ValueNoiseError as error:
            parts.say(owner, key, f"The terrain's {kind.label} is out of date: {error}")
            return
    _report(kind, site, standing)


def _update(kind: Part[Any], site: Site) -> Steps[Standing]:
    owner, key, source = kind.owner(site.obj), kind.key, kind.source(site)
    if not kind.keeps_edits and parts.standing(owner, key) is Standing.EDITED:
        return Standing.EDITED
    write = (yield from kind.plan(site)) if source else None
    site.digests.clear()  # the user was free to work while the steps ran
    standing, data = parts.standing(owner, key), kind.of(site.obj)
    overtaken = kind.source(site) != source or getattr(data, "mode", "") == "EDIT"
    if _is_users(kind, standing) or overtaken:
        return standing
    if not write and parts.is_disposable(owner, key):
        kind.remove(site.obj)
        return Standing.ABSENT
    edited = kind.keeps_edits and bool(data) and not parts.is_as_made(owner, key)
    if standing is Standing.SHARED:
        parts.keep(owner, key, kind.copy(site, data), edited=edited)
    commit(kind, site, write or _emptied, edited=edited)
    return Standing.OURS


def _emptied(data: ID | None) -> ID:
    """The user's modifiers and keys stay, for when the part is wanted again."""
    if isinstance(data, Object) and isinstance(data.data, Mesh):
        data.data.clear_geometry()
    return cast(ID, data)


def _renew(kind: Part[Any], site: Site) -> Steps[None]:
    write = (yield from kind.plan(site)) if kind.source(site) else None
    parts.remove(kind.owner(site.obj), kind.key)
    if write:
        commit(kind, site, write)


def _report(kind: Part[Any], site: Site, standing: Standing) -> None:
    owner, data = kind.owner(site.obj), kind.of(site.obj)
    if data and is_editable(data):
        kind.adjust(site, data)
    if _is_users(kind, standing) and parts.record(owner, kind.key):
        notice = _WHY_NOT[standing].format(name=data and data.name, label=kind.label)
    else:
        notice = kind.remark(site, data) if data else ""
    renewable = notice and (_is_users(kind, standing) or kind.is_renewable(data))
    offer = f"New {kind.label.title()}" if renewable and kind.source(site) else ""
    parts.say(owner, kind.key, notice, offer=offer)
