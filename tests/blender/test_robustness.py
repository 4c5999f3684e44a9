import gc
import itertools
import re
import subprocess
import tracemalloc
from pathlib import Path

import bpy
import pytest
from bl_ext.user_default.valuenoise.blender import stored
from bl_ext.user_default.valuenoise.ui import live, presets
from helpers import (
    ROOT,
    add,
    api,
    census,
    column,
    core,
    ops,
    primitive,
    refused,
    save,
    select,
    vertices,
)

import build

MODES = ["OBJECT", "EDIT", "SCULPT", "POSE", "WEIGHT_PAINT", "VERTEX_PAINT", "TEXTURE_PAINT"]
SMALL = {
    "aim_sun": {"direction": (0, 1, 1)},
    "add_terrain": {"preset": "FRACTAL", "resolution": 5},
    "apply_preset": {"preset": "DUNES"},
    "add_image": {"width": 4, "height": 4},
    "add_material": {"preset": "FRACTAL", "form": "IMAGES", "resolution": 4},
    "animate": {"frame_end": 4},
    "export_terrain": {"filepath": "a.png"},
    "save_recipe": {"filepath": "a.json"},
    "load_recipe": {"filepath": str(ROOT / "tests/fixtures/format1/material.json")},
    "save_preset": {"overwrite": True},
    "erode": {"preset": "FRACTAL", "resolution": 9},
    "add_close_up": {"vertices": 10000},
    "add_scenery": {"camera": False, "surroundings": False, "forest": False},
    "save_heightmap": {"filepath": "a.npz"},
    "import_heightmap": {"filepath": "a.png"},
    "add_surface_texture": {"filepath": "a.png"},
}


def of_type(kind):
    def make():
        if kind == "CURVES":
            return add(bpy.data.hair_curves.new("Hair"))
        bpy.ops.object.add(type=kind)
        return bpy.context.object

    return make


def linked(make, override=False):
    def link():
        make()
        library = save("library.blend")
        bpy.ops.wm.read_homefile(use_empty=True)
        with bpy.data.libraries.load(library, link=True) as (source, target):
            target.objects = source.objects[:1]
        (obj,) = target.objects
        bpy.context.scene.collection.objects.link(obj)
        if override:
            obj = obj.override_create(remap_local_usages=True)
        select(obj)
        return obj

    return link


def changed(make, change):
    def changing():
        obj = make()
        change(obj)
        return obj

    return changing


def cube():
    return primitive("cube")


def land():
    obj = api.add_terrain(core.Terrain.preset("island", resolution=9, amount=0))
    select(obj)
    return obj


def circle():
    bpy.ops.curve.primitive_bezier_circle_add()
    return bpy.context.object


def dressed():
    obj = cube()
    ops.add_material(preset="WATER")
    ops.add_modifier()
    return obj


def forested():
    obj = land()
    ops.add_scenery(sky=False, camera=False, surroundings=False)
    return obj


def filmed():
    bpy.context.scene.camera = add(bpy.data.cameras.new("Camera"))
    return land()


def format_1_land():
    bpy.ops.wm.append(
        directory=f"{ROOT}/tests/fixtures/format1/edited.blend/Object", filename="Plain"
    )
    select(obj := bpy.data.objects["Plain"])
    return obj


def gutted(obj):
    obj.active_material.node_tree.nodes.clear()
    obj.modifiers[0].node_group.nodes.clear()
    obj.modifiers[0].node_group.interface.clear()


TYPES = [item.identifier for item in bpy.types.Object.bl_rna.properties["type"].enum_items]
PENCIL = "GPENCIL" if bpy.app.version >= (4, 3) else "GREASEPENCIL"
SUBJECTS = {
    "nothing": lambda: None,
    **{kind: of_type(kind) for kind in TYPES if kind != PENCIL},
    "cube": cube,
    "terrain": land,
    "curve": circle,
    "dressed": dressed,
    "gutted": changed(dressed, gutted),
    "linked terrain": linked(land),
    "linked dressed": linked(dressed),
    "linked curve": linked(circle),
    "overridden": linked(dressed, override=True),
    "shape keys": changed(circle, lambda obj: obj.shape_key_add()),
    "loose points": changed(of_type("MESH"), lambda obj: obj.data.vertices.add(3)),
    "nan": changed(cube, lambda obj: setattr(obj.data.vertices[0].co, "x", float("nan"))),
    "nan curve": changed(
        circle, lambda o: setattr(o.data.splines[0].bezier_points[0].co, "x", 1e38)
    ),
    "no scale": changed(cube, lambda obj: setattr(obj, "scale", (0, 0, 0))),
    "axis angle": changed(cube, lambda obj: setattr(obj, "rotation_mode", "AXIS_ANGLE")),
    "empty slot": changed(land, lambda obj: obj.data.materials.append(None)),
    "no material": changed(land, lambda obj: obj.data.materials.clear()),
    "no geometry": changed(land, lambda obj: obj.data.clear_geometry()),
    "newer format": changed(land, lambda obj: setattr(obj.data.valuenoise, "format", 99)),
    "empty modifier": changed(cube, lambda obj: obj.modifiers.new("Nodes", "NODES")),
    "guided": changed(land, lambda obj: ops.add_guide(kind="FLAT")),
    "hidden": changed(land, lambda obj: obj.hide_set(True)),
}


def state():
    meshes = [column(mesh.vertices, "co", 3).tobytes() for mesh in bpy.data.meshes]
    objects = [(len(obj.modifiers), obj.active_material, obj.mode) for obj in bpy.data.objects]
    return census(), meshes, objects, sorted(Path().iterdir())


def enter(mode):
    try:
        return mode == bpy.context.mode == "OBJECT" or bpy.ops.object.mode_set(mode=mode) == {
            "FINISHED"
        }
    except (RuntimeError, TypeError):
        return False


def works(name, obj, mode="OBJECT"):
    """Whether an operator finishes. If it doesn't, it must say why and change nothing."""
    if bpy.context.object and bpy.context.object.mode != mode:
        enter("OBJECT")
    if bpy.context.mode == "OBJECT":
        select(*[obj] * bool(obj))
        enter(mode)
    before = state()
    try:
        outcome = getattr(ops, name)(**SMALL.get(name, {}))
    except RuntimeError as error:
        assert "Traceback" not in str(error) and "context is incorrect" not in str(error), name
        assert state() == before, (name, mode)
        return False
    assert outcome == {"FINISHED"}, (name, mode)
    return True


@pytest.mark.parametrize("subject", SUBJECTS)
def test_every_operator_works_or_says_why_not_and_changes_nothing(subject):
    for mode in MODES:
        bpy.ops.wm.read_homefile(use_empty=True)
        obj = SUBJECTS[subject]()
        if enter(mode):
            worked = {name for name in dir(ops) if works(name, obj, mode)}
            assert worked >= ({"add_terrain", "add_image"} if mode == "OBJECT" else {"add_image"})


TESTED_ELSEWHERE = {"add_noise_node", "next_viewpoint", "remove_preset"}
"""They need a node editor, a slow search for a view, and a saved preset."""

NEEDS = {
    "aim_sun": (land, "add_scenery"),
    "animate_noise": (dressed,),
    "clear_animation": (cube, "animate"),
    "clear_sketch": (circle, "sketch"),
    "copy_export_numbers": (land, "export_terrain"),
    "edit_original": (land, "erode"),
    "edit_ramp": (land, "add_image"),
    "finish_painting": (land, "paint_surface"),
    "fit_material": (cube, "add_material"),
    "import_heightmap": (land, "export_terrain"),
    "add_surface_texture": (land, "export_terrain"),
    "paint_forest": (forested,),
    "paint_protection": (cube,),
    "remove_close_up": (land, "add_close_up"),
    "remove_scenery": (land, "add_scenery"),
    "remove_surface_texture": (land, "export_terrain", "add_surface_texture"),
    "save_heightmap": (land, "erode"),
    "select_guide": (land, "add_guide"),
    "set_weather": (land, "add_scenery"),
    "sketch": (circle,),
    "update_material": (format_1_land,),
    "use_camera": (filmed,),
}
"""What an operator works on, and the operators that must run first. Others take any terrain."""


@pytest.mark.versions
def test_every_operator_works_on_something():
    """The sweep above would be content with an operator that always refuses."""
    refusing = []
    for name in sorted(set(dir(ops)) - TESTED_ELSEWHERE):
        enter("OBJECT")
        bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])
        make, *first = NEEDS.get(name, (land,))
        make()
        try:
            for each in (*first, name):
                assert getattr(ops, each)(**SMALL.get(each, {})) == {"FINISHED"}
        except RuntimeError as error:
            refusing.append(f"{name}: {error}")
    assert not refusing, "".join(refusing)


def test_only_compat_asks_which_blender_this_is():
    sources = {
        path.name: path.read_text("utf-8") for path in (ROOT / "valuenoise_addon").rglob("*.py")
    }
    asks = re.compile(r"bpy\.app\.version|(has|get)attr\(bpy\.(utils|app|types|ops), \"")
    assert [name for name, text in sources.items() if asks.search(text)] == ["compat.py"]


@pytest.mark.parametrize(
    ("operator", "arguments", "words"),
    [
        ("add_terrain", {"resolution": 4098}, "resolution is 4098.*4097.*Export"),
        ("add_terrain", {"resolution": 40000}, "resolution is 40000.*4097.*Export"),
        ("add_terrain", {"seed": -1}, "seed is -1"),
        ("add_image", {"width": 8193}, "width is 8193.*8192"),
        ("add_image", {"height": 40000}, "height is 40000.*8192"),
        ("add_image", {"layers": 17}, "layers is 17.*16"),
        ("add_material", {"form": "IMAGES", "resolution": 9000}, "resolution is 9000"),
        ("add_material", {"form": "IMAGES", "preset": "CLOUDS"}, "volume"),
        ("displace", {"strength": float("nan")}, "strength is nan"),
        ("add_modifier", {"vertex_group": "Gone"}, "Gone"),
        ("animate", {"frame_end": 10**9}, "frame range"),
        ("animate", {"channel": "POWER"}, "only a light"),
        ("add_profile", {"resolution": 10**9}, "resolution is"),
        ("load_recipe", {"filepath": "missing.json"}, "No such file"),
    ],
)
def test_bad_input_is_refused_before_memory_is_taken(operator, arguments, words):
    cube()
    before = state()
    tracemalloc.start()
    with refused(words):
        getattr(ops, operator)(**arguments)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2**22  # mostly pytest's own
    assert state() == before


@pytest.mark.parametrize(
    "name", ["add_terrain", "add_image", "add_material", "displace", "add_modifier", "animate"]
)
@pytest.mark.versions
def test_an_operator_is_one_undo_step(name):
    cube()
    bpy.ops.ed.undo_push()
    before = census(), vertices(bpy.context.object).tolist()
    getattr(ops, name)("EXEC_DEFAULT", True, **SMALL.get(name, {}))
    assert (census(), vertices(bpy.context.object).tolist()) != before
    bpy.ops.ed.undo()
    assert (census(), vertices(bpy.context.object).tolist()) == before


def test_a_hundred_rebuilds_leave_no_data_and_keep_memory_level():
    settings = [
        land().data.valuenoise.noise,
        api.add_image(core.Noise(), 64, 64).valuenoise.noise,
        api.add_material("water", form="images", resolution=32).valuenoise,
    ]
    before, sizes = census(), []
    tracemalloc.start()
    for seed in range(1, 101):
        for each in settings:
            each.seed = seed
        if seed in (20, 100):
            gc.collect()
            sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert census() == before
    assert sizes[1] - sizes[0] < 2**18


@pytest.mark.versions
def test_disabling_leaves_nothing_behind():
    def traces():
        handlers = (getattr(bpy.app.handlers, name) for name in dir(bpy.app.handlers))
        draws = (getattr(menu, "draw", None) for menu in bpy.types.Menu.__subclasses__())
        menus = (getattr(draw, "_draw_funcs", ()) for draw in draws)
        functions = itertools.chain(*(each for each in handlers if isinstance(each, list)), *menus)
        owners = (bpy.types.Mesh, bpy.types.Image, bpy.types.Material, bpy.types.Node)
        owners += (bpy.types.ID, bpy.types.Object)
        names = itertools.chain(
            (function.__module__ for function in functions),
            dir(bpy.types),
            *(owner.bl_rna.properties.keys() for owner in owners),
        )
        return [name for name in names if "valuenoise" in name.lower()]

    obj, module = land(), "bl_ext.user_default.valuenoise"
    presets.terrain_items(None, None)  # loads the thumbnails
    assert traces() and bpy.utils.previews._uuid_open
    bpy.ops.preferences.addon_disable(module=module)
    try:
        assert not traces()
        assert not bpy.utils.previews._uuid_open
    finally:
        bpy.ops.preferences.addon_enable(module=module)
    obj.data.valuenoise.resolution = 5
    assert len(obj.data.vertices) == 25


def test_disabling_finishes_the_build_of_a_terrain_with_a_close_up():
    obj, module = land(), "bl_ext.user_default.valuenoise"
    ops.add_close_up(vertices=20_000)
    with stored.quietly():
        obj.data.valuenoise.resolution = 21
    live.schedule(obj.data, previewed=True)
    bpy.ops.preferences.addon_disable(module=module)
    bpy.ops.preferences.addon_enable(module=module)
    assert len(obj.data.vertices) == 21**2 and not obj.data.valuenoise.error


@pytest.mark.versions
def test_the_zip_is_small_repeatable_and_valid(tmp_path):
    first, second = (build.build(tmp_path / name) for name in "ab")
    assert first.read_bytes() == second.read_bytes()
    assert first.stat().st_size < 1.5e6
    assert subprocess.run([*build.validator(), first]).returncode == 0
