"""What a part of a terrain is: its water, its material, its close-up or a piece of its scenery."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import ClassVar, Generic, Self, TypeAlias, TypeVar, cast

import numpy as np
from bpy.types import ID, Mesh, Object
from mathutils import Matrix

from ...core.arrays import Array
from ...core.steps import Steps, finish, part
from ...core.terrain import Land, Terrain
from ...core.terrain.stages import pipeline_of, window_of
from .. import fingerprints, grid, parts, space, stored
from ..guards import checksum, mesh_of, present
from . import cameras

D = TypeVar("D", bound=ID)
Write: TypeAlias = Callable[[D | None], D]
"""Brings a part's data in line with its terrain, or makes it if it is None, and gives it."""

_DRIFT = 0.002
"""The share of Height, RMS, by which a mesh may differ from its settings' land unremarked."""


@dataclass(frozen=True)
class Site:
    """A terrain, as its parts see it."""

    obj: Object
    terrain: Terrain
    """The settings that the mesh shows."""
    land: Land | None = None
    """What was just built, which is coarse in a preview. None if the mesh has not changed."""
    digests: dict[str, str] = field(default_factory=dict)
    """Those of the attributes that were read. Clear it when the user has had a turn."""

    @classmethod
    def of(cls, obj: Object) -> Self:
        return cls(obj, stored.built(mesh_of(obj)))

    @property
    def mesh(self) -> Mesh:
        return mesh_of(self.obj)

    @property
    def previewing(self) -> bool:
        return bool(stored.properties(self.mesh).previewing)

    @property
    def to_world(self) -> Matrix:
        """The matrix from the built space to the world's."""
        return cameras.to_world(self.obj) @ space.of(self.mesh)

    def digest(self, name: str) -> str:
        """Of one of the mesh's attributes, or "" if there is none."""
        if name not in self.digests:
            found = self.mesh.attributes.get(name)
            self.digests[name] = fingerprints.of_array(grid.read_attribute(found)) if found else ""
        return self.digests[name]

    def positions(self) -> Array | None:
        """The vertices in the built space, shaped (3, rows, columns); None if the grid is gone."""
        if not grid.has_grid(self.mesh, self.terrain.samples):
            return None
        planes = space.moved(grid.read_positions(self.mesh).T, space.of(self.mesh).inverted_safe())
        return planes.reshape(3, *self.terrain.samples[::-1])

    def heights(self) -> Array | None:
        """Their z, which has any sculpting."""
        return None if (positions := self.positions()) is None else positions[2]

    def check_drift(self) -> Steps[None]:
        """Say so if the settings build other land than the mesh has, as a part will not fit it.

        Earlier releases built different land on some processors.
        """
        shares, whole = grid.read_field(self.mesh, "height"), window_of(self.terrain)
        if self.land or self.previewing or shares is None or shares.size != np.prod(whole.shape):
            return
        middle, prepared = (
            len(whole.rows) // 2,
            (yield from part(pipeline_of(self.terrain).prepare(), 0, 0)),
        )
        row = finish(prepared.land(replace(whole, rows=whole.rows[middle : middle + 1])))
        gaps = row.masks["height"][0] - shares.reshape(whole.shape)[middle]
        if np.sqrt(np.mean(gaps * gaps)) > _DRIFT:
            notice = (
                "This land was built on a processor that gave other valleys, so new water and "
                "detail may not fit it. Rebuild gives the land that every machine now builds"
            )
            parts.say(self.mesh, "drift", notice, offer=parts.REBUILD)


class Part(Generic[D]):
    """One kind of part. A subclass says what it is made from, and gives `write` or `plan`.

    A part is stale when the attributes that it `reads` or its `inputs` have changed.
    """

    key: ClassVar[str]
    """Saved files hold it, so it never changes."""
    label: ClassVar[str]
    order: ClassVar[int] = 50
    """Those of a lower order are made first."""
    on_mesh: ClassVar[bool] = False
    """Whether linked duplicates share it, as they do a material. Else each object has its own."""
    on_request: ClassVar[bool] = False
    """Whether a terrain has one only after the user has asked for it."""
    previews: ClassVar[bool] = False
    """Whether it is quick enough to follow a slider."""
    keeps_edits: ClassVar[bool] = False
    """Whether `write` spares the user's edits, so that it follows even when it is edited."""

    def reads(self, site: Site) -> Iterable[str]:
        """The attributes of the terrain's mesh that the part is made from."""
        return ()

    def inputs(self, site: Site) -> object:
        """All else that it is made from, as plain values; None while there should be no part."""
        raise NotImplementedError

    def write(self, site: Site, data: D | None) -> D:
        """Bring the data in line with the terrain, or make it if it is None, and give it."""
        raise NotImplementedError

    def plan(self, site: Site) -> Steps[Write[D]]:
        """Do the slow work, which changes nothing, and end in a function that acts as `write`."""
        yield 0
        return functools.partial(self.write, site)

    def place(self, site: Site, data: D) -> Matrix:
        """Where a part that is a child object belongs, in the built space."""
        return Matrix.Identity(4)

    def adjust(self, site: Site, data: D) -> None:
        """Set the few values that follow the terrain even in a part that the user has edited."""

    def copy(self, site: Site, data: D) -> D:
        """A copy for this terrain alone, in place of data that a duplicate has too."""
        return present(data.copy())

    def remark(self, site: Site, data: D) -> str:
        """Why the part has no effect although it follows, or ""."""
        return ""

    def is_renewable(self, data: D) -> bool:
        """Whether a fresh part would mend what the remark says."""
        return True

    def remove(self, obj: Object) -> None:
        """Take a terrain's part away. If the user has worked on it, it stays as theirs."""
        parts.remove(self.owner(obj), self.key)

    def fits(self, obj: Object, data: D) -> bool:
        """Of a kind for an earlier release's parts: whether this is one of them."""
        return True

    def update(self, site: Site, data: D) -> None:
        """Of such a kind: make the part one that today's kind can write."""

    def owner(self, obj: Object) -> ID:
        return cast(ID, obj.data if self.on_mesh else obj)

    def of(self, obj: Object) -> D | None:
        """A terrain's part of this kind, edited or not."""
        return cast("D | None", parts.find(self.owner(obj), self.key))

    def source(self, site: Site) -> str:
        """A digest of all that the part is made from, or "" while there should be no part."""
        if (inputs := self.inputs(site)) is None:
            return ""
        return checksum(repr([inputs, *map(site.digest, self.reads(site))]).encode())

    def is_stale(self, site: Site) -> bool:
        return parts.source(self.owner(site.obj), self.key) != self.source(site)
