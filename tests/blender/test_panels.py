"""What the panels and the operators tell an artist: labels, units, menus and skipped objects."""

from collections import Counter

import bpy
import pytest
from bl_ext.user_default.valuenoise.blender.terrain.water import shader_node
from bl_ext.user_default.valuenoise.ui import presets
from helpers import api, core, ops, primitive, select, terrain, water_of


def shown(struct):
    """The properties that an artist can see, those of nested groups too."""
    for item in struct.properties:
        if not item.is_runtime or item.is_hidden or item.type == "COLLECTION":
            continue
        if item.type == "POINTER" and "session_uid" not in item.fixed_type.properties:
            yield from shown(item.fixed_type)
        else:
            yield item


def everything_shown():
    for owner in ("Mesh", "Image", "Material", "Object", "WindowManager"):
        for item in getattr(bpy.types, owner).bl_rna.properties:
            if item.identifier.startswith("valuenoise") and item.type == "POINTER":
                yield from shown(item.fixed_type)
    for name in dir(ops):
        if "INTERNAL" not in getattr(ops, name).bl_options:
            yield from shown(getattr(ops, name).get_rna_type())


def test_every_field_has_a_label_and_every_number_a_tooltip():
    items = list(everything_shown())
    assert len(items) > 200
    assert not [item.identifier for item in items if not item.name[0].isupper()]
    numbers = [item for item in items if item.type in ("FLOAT", "INT", "BOOLEAN")]
    assert not [item.identifier for item in numbers if not item.description]


def test_every_length_shows_its_unit():
    words = ("size", "height", "radius", "distance", "clearance")
    lengths = [
        item
        for item in everything_shown()
        if item.type == "FLOAT" and item.subtype != "FACTOR"
        if item.identifier.endswith(words) or "metres" in item.description
    ]
    assert len(lengths) > 5
    assert not [i.identifier for i in lengths if i.unit == "NONE" and "(m" not in i.name]


def test_a_terrains_sliders_have_labels_that_tell_them_apart():
    items = shown(bpy.types.Mesh.bl_rna.properties["valuenoise"].fixed_type)
    labels = {item.identifier: item.name for item in items if item.subtype != "COLOR"}
    del labels["size_in_proportion"]  # it is shown in place of Size
    repeated = {label for label, count in Counter(labels.values()).items() if count > 1}
    assert repeated == {"Strength"}  # each stands right below the setting that it strengthens
    names = labels["amount"], labels["rivers"], labels["streams"], ops.erode.get_rna_type().name
    assert names == ("Erosion", "Channels", "Streams", "Erode Mesh")


@pytest.mark.versions
def test_the_landscapes_are_listed_first_and_every_preset_keeps_its_number():
    numbers = {item[0]: item[-1] for item in presets.terrain_items(None, None)}
    assert list(numbers)[:4] == ["LAKELAND", "FJORD", "MESA", "HIGHLANDS"]
    assert [numbers[name] for name in ("ALPINE", "WOOD", "LAKELAND")] == [0, 10, 11]
    assert bpy.context.window_manager.valuenoise.terrain == "LAKELAND"
    ops.add_terrain(resolution=9)
    assert api.settings(bpy.context.object) == core.Terrain.preset("alpine", resolution=9)


def test_the_water_panel_finds_the_inputs_of_the_waters_material():
    water = water_of(terrain("ISLAND"))
    assert {"Ripples", "Clarity", "Foam"} <= set(shader_node(water).inputs.keys())
    water.material_slots[0].material = None
    assert shader_node(water) is None


def test_erode_names_the_selected_meshes_that_it_skips(capfd):
    cube, cone, sphere = (primitive(kind) for kind in ("cube", "cone", "uv_sphere"))
    bpy.ops.object.empty_add()
    select(cube, bpy.context.object, cone, sphere)
    bpy.context.view_layer.objects.active = sphere
    ops.erode(resolution=17)
    assert "Skipped Cube, Cone: Erode Mesh takes the active object" in capfd.readouterr().out
    assert bpy.context.object.name == "Sphere Eroded" and not cube.hide_get()


def test_a_terrains_own_parts_are_not_called_skipped_but_another_terrain_is(capfd):
    other, land = terrain(), terrain("ISLAND")
    select(land, water_of(land), other)
    bpy.context.view_layer.objects.active = land
    ops.apply_preset(preset="ISLAND")
    assert "Skipped Fractal: Apply Preset" in capfd.readouterr().out
    other.select_set(False)
    ops.erode(resolution=17)
    assert "Skipped" not in capfd.readouterr().out
