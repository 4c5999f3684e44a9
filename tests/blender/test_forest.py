"""The forest's species, their levels of detail, and the stock that holds them."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.core.plants.designs import DESIGNS, MOST_CLOSE, levels_at
from helpers import column, evaluated, ops, reopen, select, vertices
from scenery_helpers import dressed, everything, own_camera, part, planted, plants, set_forest

UNDERGROWTH = 3
"""The last two bits of such a plant's id."""


def wood(**changes):
    own_camera((0, 0, 300))
    land = dressed("forest", resolution=33, trees=3, **changes)
    set_forest(land, Ground_Cover=0)
    walk(land, 0, 0)
    return land


def walk(land, x, y):
    ground = vertices(land)
    nearest = ground[np.hypot(*(ground[:, :2] - (x, y)).T).argmin()]
    bpy.context.scene.camera.location = np.add(nearest, (0, 0, 2))
    bpy.context.view_layer.update()


def members(land):
    held = part(part(land, "forest"), "plants").objects
    return sorted((obj for obj in held if obj.name[0].isdigit()), key=lambda obj: obj.name)


def attribute(land, name):
    return column(part(land, "forest").data.attributes[name].data, "value")


def designs(land):
    """Each plant's design, by its id."""
    numbers = [int(obj.name[:4]) for obj in members(land)]
    picks = attribute(land, "member").astype(int)
    return {key: DESIGNS[numbers[pick]] for key, pick in zip(planted(land), picks, strict=True)}


def height_errors(land):
    """How far the top of each instance is from its plant's height, as a share."""
    set_forest(land, Viewport_Share=1)
    heights = {tuple(row[:2].astype(float).round(1)): row[3] for row in planted(land).values()}
    tops, errors = {}, []
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        if each.is_instance and each.object.type == "MESH" and each.object.data.vertices:
            mesh, place = each.object.data, np.array(each.matrix_world.translation[:2]).round(1)
            if mesh.as_pointer() not in tops:
                tops[mesh.as_pointer()] = vertices(each.object)[:, 2].max()
            if tuple(place) in heights:
                top = tops[mesh.as_pointer()] * each.matrix_world.median_scale
                errors.append(abs(top / heights[tuple(place)] - 1))
    assert len(errors) > 0.9 * len(heights) > 1000
    return np.array(errors)


@pytest.mark.versions
def test_each_plant_is_shown_at_its_height_from_a_stock_of_just_what_is_needed():
    land = wood()
    assert set(attribute(land, "member")) == set(range(len(members(land))))
    assert np.percentile(height_errors(land), 95) < 0.25


def test_detail_falls_with_distance_and_reaches_further_with_quality():
    land = wood()
    away = np.linalg.norm(
        vertices(part(land, "forest")) - bpy.context.scene.camera.location, axis=1
    )
    levels = attribute(land, "level")
    assert (np.diff([np.median(away[levels == level]) for level in range(4)]) > 0).all()
    set_forest(land, Quality=2)
    assert (attribute(land, "level") < 2).sum() > 2 * (levels < 2).sum()


def test_a_long_path_has_a_bounded_number_of_close_plants():
    levels = levels_at(np.linspace(0, 10, 1000), np.full(1000, 20), quality=1)
    assert levels.tolist() == [0] * MOST_CLOSE + [1] * (1000 - MOST_CLOSE)


def test_a_plant_keeps_its_species_and_form_wherever_the_camera_goes():
    land = wood()
    before = designs(land)
    walk(land, 200, -150)
    pairs = [(before[key], now) for key, now in designs(land).items() if key in before]
    trees = [(old, new) for old, new in pairs if hasattr(old, "species")]
    assert all((old.species, old.form) == (new.species, new.form) for old, new in trees)
    assert sum(old.level != new.level for old, new in trees) > 1000
    assert {"oak", "beech", "birch", "pine", "hazel"} <= {old.species for old, _ in trees}


def test_undergrowth_grows_near_the_camera_but_not_in_its_face_and_is_not_listed():
    land = wood()
    young = np.array([row for key, row in planted(land).items() if key & 3 == UNDERGROWTH])
    away = np.linalg.norm(young[:, :3] - bpy.context.scene.camera.location, axis=1)
    assert len(young) > 200 and away.max() < 400 and (away > 2 * young[:, 3]).all()
    listed = plants(land)
    places = set(zip(listed.x.tolist(), listed.y.tolist(), strict=True))
    assert places and not places & set(map(tuple, young[:, :2].tolist()))


def test_a_rock_colour_remakes_only_the_boulders():
    land = wood()
    before = {obj.name: obj.session_uid for obj in members(land)}
    land.data.valuenoise.surface.rock_color = (0.5, 0.1, 0.1)
    bpy.context.view_layer.update()
    remade = {obj.name for obj in members(land) if before[obj.name] != obj.session_uid}
    assert remade and remade == {name for name in before if "Boulder" in name}


def test_a_season_changes_the_stock_and_moves_no_plant():
    land = wood()
    before, shapes = vertices(part(land, "forest")), designs(land)
    pine, repainted = [obj for obj in members(land) if " Pine" in obj.name][:2]
    repainted.material_slots[0].material = own = bpy.data.materials.new("Mine")
    land.data.valuenoise.surface.season = "WINTER"
    assert pine in list(members(land)) and repainted.material_slots[0].material == own
    assert np.array_equal(vertices(part(land, "forest")), before) and designs(land) == shapes
    used = {slot.name for obj in members(land) for slot in obj.material_slots}
    assert {"Oak Bark, winter", "Pine Leaves, winter"} <= used
    assert not any(name.startswith("Oak Leaves") for name in used)
    set_forest(land, Points_Only=True)
    snow = column(evaluated(part(land, "forest")).data.attributes["cover_season"].data, "vector", 3)
    assert snow[:, 0].min() == 1


def test_an_edited_plant_stays_when_it_is_not_needed_and_the_others_are_still_picked_rightly():
    land = wood()
    edited = next(obj for obj in members(land) if obj.name.endswith("close"))
    edited.data.vertices[0].co.x += 0.01
    name = edited.name
    land.data.valuenoise.forest.biome = "DESERT"
    assert {"Juniper", "Sagebrush"} <= {obj.name[5:].split(",")[0] for obj in members(land)}
    assert sum("Oak" in obj.name for obj in members(land)) <= 1 and name in bpy.data.objects
    assert np.percentile(height_errors(land), 90) < 0.25


def test_an_edited_material_outlasts_the_plants_that_had_it():
    land = wood()
    bpy.data.materials["Oak Leaves"].node_tree.nodes.new("ShaderNodeValue")
    land.data.valuenoise.forest.biome = "DESERT"
    reopen()
    assert "Oak Leaves" in bpy.data.materials and "Beech Leaves" not in bpy.data.materials


def test_removing_the_scenery_leaves_no_plants_or_sprays():
    land = wood()
    assert any("Spray" in name for name in everything()["objects"])
    select(land)
    ops.remove_scenery()
    left = everything()
    assert set(left["objects"]) == {land.name, "Mine"}
    assert len(left["meshes"]) == 1 and not left["collections"]
