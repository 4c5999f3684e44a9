"""Random working sessions: the add-on's operators and settings, mixed with what artists do.

The user's work is marked in the file itself, with custom properties, so that the marks follow it
through duplication, undo and reopening. Set SESSIONS for a longer search.
"""

import os
import random
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import api, core, ops, reopen, select, vertices
from scenery_helpers import gaps, has_hole, lightly_dressed, part

STEPS = 40
SETTINGS = {
    "noise.seed": range(9),
    "size": (10, 12, 30),
    "size_in_proportion": (10, 20),
    "height": (1, 2, 3),
    "resolution": (9, 13, 5000),
    "sea_level": (0, 0.4, 0.6),
    "surface.snow_line": (0.25, 0.5, 0.75),
    "surface.river_color": ((0, 0, 1), (0, 1, 0)),
}


def local(data):
    return not (data.library or data.override_library)


def objects():
    return sorted(bpy.context.scene.objects, key=lambda obj: obj.name_full)


def terrains():
    return [obj for obj in objects() if obj.type == "MESH" and obj.data.valuenoise.format]


def waters():
    meshes = (obj for obj in objects() if obj.type == "MESH" and local(obj) and local(obj.data))
    return [obj for obj in meshes if obj not in terrains() and obj.data.vertices]


def guides():
    return [obj for obj in objects() if obj.type != "MESH" and local(obj)]


def own(found):
    return [obj for obj in found if local(obj) and local(obj.data)]


class Session:
    """Each method whose name starts with `artist_` or `addon_` is one step."""

    def __init__(self, seed):
        self.random, self.history, self.libraries = random.Random(seed), 0, 0
        self.given_up = None

    def pick(self, found):
        """Select one of some objects. A step that finds none is skipped."""
        select(obj := self.random.choice(found))
        return obj

    def addon_add(self):
        if len(terrains()) < 3:
            made = core.Terrain.preset("fractal", resolution=9, sea_level=0.5, vertex_colors=True)
            api.add_terrain(made.replace(seed=self.random.randrange(9)))

    def addon_set(self):
        obj, path = self.pick(own(terrains())), self.random.choice(list(SETTINGS))
        group, _, name = path.rpartition(".")
        owner = getattr(obj.data.valuenoise, group, obj.data.valuenoise)
        setattr(owner, name, self.random.choice(SETTINGS[path]))
        assert_parts_follow_or_say_why_not(obj)

    addon_set_again = addon_set_once_more = addon_set

    def addon_operate(self):
        self.pick(terrains())
        self.random.choice([ops.new_seed, ops.revert, ops.rebuild])()

    def addon_preset(self):
        self.pick(terrains())
        ops.apply_preset(preset=self.random.choice(["SEA", "TURBULENCE"]))

    def addon_guide(self):
        obj = self.pick(terrains())
        bpy.context.scene.cursor.location = obj.matrix_world.translation
        ops.add_guide(kind="FLAT", path=self.random.random() < 0.5)

    def addon_renew(self):
        obj = self.pick(own(terrains()))
        ops.renew_part(part=self.random.choice(["water", "material"]))
        assert obj.data.valuenoise.format

    def addon_discard(self):
        self.given_up = self.pick(own(terrains())).data
        ops.rebuild(discard_edits=True)
        self.given_up.pop("shaped", None)

    def artist_sculpt(self):
        mesh = self.pick(own(terrains()) + waters()).data
        mesh.vertices[self.random.randrange(len(mesh.vertices))].co.z += 0.25
        mesh["shaped"] = True

    def artist_paint(self):
        obj = self.pick(own(terrains()) + waters())
        obj.vertex_groups.new(name="Mine").add([0], 1, "REPLACE")

    def artist_modify(self):
        self.pick(own(terrains()) + waters()).modifiers.new("Mine", "TRIANGULATE")

    def artist_dress(self):
        obj = self.pick(own(terrains()) + waters())
        obj.active_material = bpy.data.materials.new("Mine")

    def artist_transform(self):
        obj = self.pick(own(terrains()) + waters() + guides())
        obj.location.x += 0.5
        obj.scale *= 1.2
        if obj.type == "MESH" and obj.data.users == 1 and self.random.random() < 0.5:
            bpy.ops.object.transform_apply()
            obj.data["shaped"] = True

    def artist_duplicate(self):
        obj = self.pick((own(terrains()) if len(terrains()) < 4 else []) + waters() + guides())
        alone = self.random.random() < 0.5
        select(obj, *() if alone else obj.children)
        bpy.ops.object.duplicate(linked=self.random.random() < 0.3)
        if obj in waters():
            bpy.context.object["copied"] = True

    def artist_join(self):
        target = self.pick(own(terrains()) + waters())
        others = [obj for obj in own(terrains()) + waters() if obj.data != target.data]
        select(target, self.random.choice(others))
        bpy.ops.object.join()
        target.data["shaped"] = True

    def artist_rename(self):
        self.pick(own(terrains()) + waters()).name = self.random.choice(["Water", "Terrain", "é"])

    def artist_delete(self):
        self.pick(objects())
        bpy.ops.object.delete()

    def artist_reparent(self):
        self.pick(waters() + guides()).parent = self.random.choice([None, *own(terrains())])

    def artist_link_or_append(self):
        name, self.libraries = self.pick(own(terrains())).name, self.libraries + 1
        library = str(Path(f"library{self.libraries}.blend").resolve())
        bpy.ops.wm.save_as_mainfile(filepath=library, copy=True)
        if len(terrains()) < 4:
            bring = self.random.choice([bpy.ops.wm.link, bpy.ops.wm.append])
            bring(directory=f"{library}/Object", filename=name)

    def artist_undo(self):
        if self.history > 2:
            bpy.ops.ed.undo()
            self.history -= 2

    def artist_reopen(self):
        reopen()
        self.history = 0

    def step(self, name):
        self.given_up, before = None, users_work()
        try:
            getattr(self, name)()
        except IndexError as error:
            assert "empty sequence" in str(error)
            return False
        except RuntimeError as error:
            assert name.startswith("addon") and "Traceback" not in str(error)
        bpy.context.view_layer.update()
        if name.startswith("addon") or name == "artist_reopen":
            after = users_work()
            for (mesh, *what), work in before.items():
                if not (self.given_up and mesh == self.given_up.name_full):
                    assert after.get((mesh, *what)) == work, what
        for obj in own(terrains()):
            assert_land_follows_or_says_why_not(obj)
        bpy.ops.ed.undo_push()
        self.history += 1
        return True


def users_work():
    """All that must outlast the add-on's steps. A key starts with the mesh that a discard frees."""
    work = {}
    for obj in objects():
        name = obj.name_full
        if obj.type != "MESH":
            work[None, name, "guide"] = obj.parent and obj.parent.name_full
            continue
        mesh = obj.data.name_full if obj in terrains() else None
        if "shaped" in obj.data or "copied" in obj or not local(obj):
            work[mesh, name, "shape"] = vertices(obj).tobytes()
        if obj.vertex_groups and obj.data.vertices:
            work[mesh, name, "weights"] = sum(len(vertex.groups) for vertex in obj.data.vertices)
        if obj.modifiers:
            work[None, name, "modifiers"] = obj.modifiers.keys()
        for slot in obj.material_slots:
            if slot.name.startswith("Mine"):
                work[None, slot.name, "material"] = True
    return work | {
        (None, material.name, "material"): True
        for material in bpy.data.materials
        if material.name.startswith("Mine") and material.use_fake_user
    }


def assert_land_follows_or_says_why_not(obj):
    kept = obj.data.valuenoise
    assert not kept.previewing
    if not kept.error:
        settings = api.settings(obj)
        assert settings == core.recipe.loads(kept.built)
        if "shaped" not in obj.data:
            assert np.array_equal(vertices(obj)[:, 2], settings.build().heights.ravel())


def assert_parts_follow_or_say_why_not(obj):
    kept = obj.data.valuenoise
    if kept.error:
        return
    materials = (slot.material for slot in obj.material_slots if slot.material)
    nodes = (node for each in materials if each.node_tree for node in each.node_tree.nodes)
    lines = [node.inputs["Snow Line"].default_value for node in nodes if "Snow Line" in node.inputs]
    assert kept.surface.snow_line in lines or kept.notice
    if kept.sea_level and not kept.notice:
        tops = [vertices(water)[:, 2].max() for water in waters()]
        assert pytest.approx(kept.sea_level * kept.height) in tops


@pytest.mark.parametrize("seed", range(int(os.environ.get("SESSIONS", 4))))
def test_a_session_loses_nothing_and_every_setting_works_or_says_why_not(seed):
    session, done = Session(seed), []
    names = [name for name in dir(session) if name.startswith(("addon_", "artist_"))]
    while len(done) < STEPS:
        name = session.random.choice(names) if own(terrains()) else "addon_add"
        print(name)  # pytest shows the steps that led to a failure
        done += [name] * session.step(name)
        if name == "addon_add" and not own(terrains()):
            bpy.data.batch_remove(terrains())
    assert len(set(done)) > len(names) / 2


class DressedSession(Session):
    """The same on one dressed terrain, with steps for its scenery."""

    def addon_add(self):
        if not own(terrains()):
            lightly_dressed(seed=self.random.randrange(9), sea_level=0.2)

    def addon_set(self):
        kept = self.pick(own(terrains())).data.valuenoise
        group, name, values = self.random.choice(DRESSED_SETTINGS)
        setattr(getattr(kept, group, kept), name, self.random.choice(values))

    def addon_dress_again(self):
        self.pick(own(terrains()))
        if self.random.random() < 0.3:
            ops.remove_scenery()
        ops.add_close_up(vertices=20_000)
        ops.add_scenery(sky=False, surroundings=False)

    def addon_next_viewpoint(self):
        self.pick(own(terrains()))
        ops.next_viewpoint()

    def artist_move_camera(self):
        self.pick([obj for obj in guides() if obj.type == "CAMERA"]).location.x += 40

    def artist_set_origin(self):
        obj = self.pick([obj for obj in own(terrains()) if obj.data.users == 1])
        bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY")
        obj.data["shaped"] = True

    def artist_transform(self):
        obj = self.pick([obj for obj in own(terrains()) if obj.data.users == 1])
        obj.location.z, obj.rotation_euler.z, obj.scale = 30, 0.5, obj.scale * 1.2
        if self.random.random() < 0.7:
            bpy.ops.object.transform_apply()
            obj.data["shaped"] = True

    def artist_sculpt(self):
        mesh = self.pick(own(terrains())).data
        for index in self.random.sample(range(len(mesh.vertices)), 40):
            mesh.vertices[index].co.z += 5
        mesh["shaped"] = True

    def artist_paint(self):
        obj = self.pick(own(terrains()))
        ops.paint_forest() if part(obj, "forest") else None
        for group in obj.vertex_groups:
            group.add(range(0, len(obj.data.vertices), 3), self.random.random(), "REPLACE")

    def artist_duplicate(self):
        obj = self.pick(own(terrains()) if len(terrains()) < 2 else [])
        select(obj, *() if self.random.random() < 0.5 else obj.children)
        bpy.ops.object.duplicate()

    def step(self, name):
        done = super().step(name)
        for obj in terrains():
            assert not has_hole(obj)
        for obj in own(terrains()):
            notice, forest = obj.data.valuenoise.notice, part(obj, "forest")
            moved = any(name in self.taken for name in ("artist_move_camera", "artist_duplicate"))
            assert all(
                moved and "Viewpoint" in line for line in notice.splitlines() if "edited" in line
            )
            assert "out of date" not in notice and "deleted" not in notice
            if forest and forest.parent == obj and forest.data.vertices:
                assert gaps(obj, 15).max() < 2e-3
        return done


DRESSED_SETTINGS = (
    ("noise", "seed", range(9)),
    ("", "height", (90, 120)),
    ("", "resolution", (25, 33)),
    ("", "size_in_proportion", (1000, 1200)),
    ("surface", "roughness", (0.6, 0.9)),
    ("surface", "snow_line", (0.8, 2)),
    ("forest", "trees", (0.5, 1)),
)
DRESSED_STEPS = [
    *(name for name in vars(DressedSession) if name.startswith(("addon_", "artist_"))),
    *("addon_set", "addon_discard", "addon_operate", "artist_undo", "artist_reopen"),
    "artist_link_or_append",
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("SESSIONS", 2))))
def test_a_dressed_terrain_keeps_whole_ground_with_its_plants_on_it(seed):
    session = DressedSession(seed)
    session.taken, names = [], session.random.sample(DRESSED_STEPS * 2, 2 * len(DRESSED_STEPS))
    for name in ("addon_add", *names):
        print(name)
        session.taken.append(name)
        session.step(name)
    assert any(part(obj, "forest") for obj in terrains())
