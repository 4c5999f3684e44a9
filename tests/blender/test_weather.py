"""Light, clouds and their shadows, mist, the night, the weathers and the seasons."""

import math
from pathlib import Path

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from helpers import add, api, census, core, frame, ops, primitive, refused, rendered, select
from mathutils import Vector
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose

HILLS = core.Terrain.preset("hills", size=4000, height=300, resolution=33, biome="temperate")
WEATHERS = (
    "CLEAR",
    "MISTY_DAWN",
    "GOLDEN_HOUR",
    "SUNSET",
    "TWILIGHT",
    "NIGHT",
    "OVERCAST",
    "STORM",
)
LUMINANCE = (0.2126, 0.7152, 0.0722)
FORMAT_2 = Path(__file__).parents[1] / "fixtures" / "format2" / "scene.blend"


def inputs():
    return bpy.context.scene.world.node_tree.nodes["Value Noise Sky"].inputs


def set_sky(**values):
    for name, value in values.items():
        inputs()[name.replace("_", " ").title().replace(" Of ", " of ")].default_value = value


def under_sky(camera=False, settings=HILLS, **values):
    """A terrain with a sky, which renders leave out."""
    land = api.add_terrain(settings)
    select(land)
    ops.add_scenery(camera=camera, surroundings=False, forest=False)
    land.hide_render = True
    set_sky(**values)
    return land


def material(kind="BsdfDiffuse", color=(1, 1, 1, 1)):
    made = bpy.data.materials.new(kind)
    made.use_nodes = True
    tree = made.node_tree
    shader = tree.nodes.new(f"ShaderNode{kind}")
    shader.inputs[0].default_value = color
    tree.links.new(shader.outputs[0], tree.get_output_node("ALL").inputs[0])
    return made


def white_ground():
    primitive("plane", size=1e5).data.materials.append(material())


def look(place, direction, lens=30, side=24):
    frame(1, side)
    camera = bpy.context.scene.camera
    camera.data.type, camera.data.lens, camera.data.clip_end = "PERSP", lens, 1e5
    camera.location = place
    camera.rotation_euler = Vector(direction).to_track_quat("-Z", "Y").to_euler()


def shoot(samples=16):
    bpy.context.scene.cycles.samples = samples
    bpy.ops.render.render(write_still=True)
    return rendered()


def from_above(size=30_000, side=24, samples=32):
    frame(size, side)
    return shoot(samples) @ LUMINANCE


def sun():
    """From the manual: the sun is 55 degrees up at noon, and turns by 15 degrees an hour."""
    turn = math.radians(15 * (inputs()["Time of Day"].default_value - 12))
    bearing, up = inputs()["Sun Direction"].default_value + turn, math.radians(55) * math.cos(turn)
    return Vector(
        (math.sin(bearing) * math.cos(up), math.cos(bearing) * math.cos(up), math.sin(up))
    )


def test_open_shade_is_about_two_stops_under_the_sun_and_only_somewhat_blue():
    under_sky(cloud_shadows=0)
    white_ground()
    frame(0.1, 4)
    sunlit = shoot(256).mean(axis=(0, 1))
    primitive("uv_sphere", location=sun() * 10)
    shade = shoot(256).mean(axis=(0, 1))
    assert 2.5 < (sunlit @ LUMINANCE) / (shade @ LUMINANCE) < 5
    assert 1.3 < shade[2] / shade[0] < 2.3


@pytest.mark.versions
def test_the_ground_is_in_shadow_where_a_cloud_hides_the_sun_from_it():
    under_sky(time_of_day=13, cloud_cover=0.6, sun_gap=0)
    white_ground()
    ground = from_above(12_000, samples=64)
    assert ground.max() > 2 * ground.min()
    # Away from the edges, where a cloud's lumps are finer than its shadow.
    around = sliding_window_view(ground > (ground.max() + ground.min()) / 2, (3, 3)).mean(
        axis=(2, 3)
    )
    bpy.context.scene.render.use_persistent_data = True
    for sunny in (0, 1):
        places = np.argwhere(around == sunny)
        assert len(places) >= 5
        for row, column in (places[:: len(places) // 5] - 10.5) * 500:
            look((column, row, 1), sun(), lens=5000, side=4)
            assert (shoot().mean() > 100) == sunny


def test_more_cover_shades_more_ground_and_cloud_shadows_turns_that_off():
    under_sky(time_of_day=13, cloud_cover=0)
    white_ground()
    sunny, shares = from_above().mean(), []
    for cover, shadows in ((0.5, 0), (0.3, 1), (0.6, 1), (1, 1)):
        set_sky(cloud_cover=cover, cloud_shadows=shadows)
        shares.append((from_above() < 0.5 * sunny).mean())
    assert shares[0] == 0 < shares[1] < shares[2] < shares[3]


@pytest.mark.parametrize("hour", [9, 16.5])
def test_the_viewpoint_and_its_summit_are_in_the_sun_even_in_a_storm(hour):
    land = under_sky(camera=True)
    land.valuenoise_parts["close_up"].data.hide_render = True
    ops.set_weather(preset="STORM")
    set_sky(time_of_day=hour)
    for name in ("Viewpoint", "Summit"):
        bpy.context.scene.camera = None
        look(inputs()[name].default_value, sun(), lens=5000, side=4)
        assert shoot().mean() > 100


def test_the_wind_moves_the_shadows_by_its_speed_and_at_0_stills_them():
    under_sky(time_of_day=13, cloud_cover=0.6, sun_gap=0, wind=25, wind_direction=math.pi * 1.5)
    white_ground()
    scene = bpy.context.scene
    scene.frame_set(0)
    first = from_above(12_000)
    scene.frame_set(24 * 60)  # 1500 m to the east, which is three pixels
    later = from_above(12_000)
    assert np.corrcoef(first[:, :-3].ravel(), later[:, 3:].ravel())[0, 1] > 0.9
    assert np.corrcoef(first.ravel(), later.ravel())[0, 1] < 0.7
    set_sky(wind=0)
    assert_allclose(from_above(12_000), first, atol=0.01)


@pytest.mark.versions
def test_the_shadows_follow_keys_a_turned_terrain_and_a_change_of_world():
    land = under_sky(time_of_day=13, cloud_cover=0.6, wind=0)
    white_ground()
    scene, cloudy = bpy.context.scene, from_above()
    inputs()["Cloud Cover"].keyframe_insert("default_value", frame=1)
    set_sky(cloud_cover=0)
    inputs()["Cloud Cover"].keyframe_insert("default_value", frame=2)
    scene.frame_current = 2
    assert from_above().min() > 1.5 * cloudy.min()
    scene.frame_current = 1
    sheet = land.valuenoise_parts["cloud_shadows"].data
    sheet.rotation_euler, sheet.scale = (0.3, 0, 1), (2, 2, 2)
    assert abs(from_above() - cloudy).mean() < 0.03
    scene.world = bpy.data.worlds.new("Mine")
    add(bpy.data.lights.new("Sun", "SUN")).data.energy = 5
    lit = from_above()
    assert lit.min() > 0.9 * lit.max() > 1


def test_clouds_give_way_to_others_and_a_late_frame_moves_as_little_as_an_early_one():
    under_sky(time_of_day=13, cloud_cover=0.6, sun_gap=0, wind=25, wind_direction=math.pi * 1.5)
    white_ground()
    bpy.context.scene.render.fps, pictures = 50, {}
    for number in (0, 100, 100_000, 100_100):
        bpy.context.scene.frame_set(number)
        pictures[number] = from_above(12_000, samples=16)
    bpy.context.scene.frame_set(24_000)
    bpy.context.scene.camera.location.x += 12_000  # as far as the wind has gone
    carried = shoot() @ LUMINANCE
    assert np.corrcoef(pictures[0].ravel(), carried.ravel())[0, 1] < 0.5
    early, late = (abs(pictures[start + 100] - pictures[start]).mean() for start in (0, 100_000))
    assert 0.5 < late / early < 2 and early < 0.2 * abs(carried - pictures[0]).mean()


def test_two_dressed_terrains_cast_the_shadows_of_one_sky():
    first = under_sky(time_of_day=13, cloud_cover=0.6)
    second = under_sky(time_of_day=13, cloud_cover=0.55)
    assert "cloud_shadows" in second.valuenoise_parts
    white_ground()
    set_sky(cloud_shadows=0.5)
    bpy.context.view_layer.update()
    both = from_above()
    for obj in first.children:
        obj.hide_render = True
    assert abs(from_above() - both).mean() < 0.01 < 0.1 * both.std()
    bpy.context.scene.world = first.valuenoise_parts["sky"].data
    bpy.context.view_layer.update()
    assert ["cloud_shadows" in land.valuenoise_parts for land in (first, second)] == [True, False]
    assert from_above().std() > 0.1


def test_an_overcast_sky_lights_the_ground_the_same_with_cloud_shadows():
    under_sky(cloud_cover=1)
    white_ground()
    shaded = from_above().mean()
    set_sky(cloud_shadows=0)
    assert shaded == pytest.approx(from_above().mean(), rel=0.02)


def test_faint_shadows_lie_between_none_and_full():
    under_sky(time_of_day=13, cloud_cover=0.55)
    white_ground()
    means = []
    for strength in (0, 0.5, 1):
        set_sky(cloud_shadows=strength)
        means.append(from_above().mean())
    assert means[0] > 1.1 * means[2] and means[1] == pytest.approx(np.mean(means[::2]), rel=0.04)


def test_the_shadows_sheet_is_out_of_the_way_of_rays_and_exports():
    land = under_sky()
    graph = bpy.context.evaluated_depsgraph_get()
    assert bpy.context.scene.ray_cast(graph, (0, 0, 1e5), (0, 0, -1))[4] == land
    bpy.ops.wm.obj_export(filepath=str(Path("all.obj").resolve()), export_materials=False)
    assert Path("all.obj").read_text().count("\nv ") == 33 * 33


def black_wall(distance=2000):
    wall = primitive("plane", size=4000, location=(0, distance, 0), rotation=(math.pi / 2, 0, 0))
    wall.data.materials.append(material(color=(0, 0, 0, 1)))
    return wall


@pytest.mark.versions
def test_one_click_lays_mist_on_an_object_up_to_its_height():
    under_sky(haze=0, mist=3, mist_height=100, valley_floor=0)
    wall = black_wall()
    look((0, 0, 400), (0, 1, 0), lens=80)
    assert shoot().max() == 0
    select(wall)
    ops.add_haze()
    nodes = len(wall.active_material.node_tree.nodes)
    ops.add_haze()
    assert len(wall.active_material.node_tree.nodes) == nodes
    look((0, 0, 400), (0, 1, -0.1), lens=60)
    picture = shoot() @ LUMINANCE
    assert picture[:3].min() > 0.15 and picture[-5:].max() < 0.01
    assert picture[8].std() > 0.01, "its top is uneven"


@pytest.mark.versions
def test_mist_lies_in_banks_that_creep_downwind_at_any_frame_rate():
    under_sky(haze=0, mist=2, mist_height=100, valley_floor=0, cloud_cover=0)
    set_sky(wind=10, wind_direction=math.pi * 1.5)
    primitive("plane", size=1e5).data.materials.append(material(color=(0, 0, 0, 1)))
    ops.add_haze()
    scene, pictures = bpy.context.scene, []
    for fps, base, number in ((24, 1, 0), (24, 1, 1800), (120, 2, 4500)):
        scene.render.fps, scene.render.fps_base = fps, base
        scene.frame_set(number)  # 75 s at 0.4 of the wind is 300 m, which is three pixels
        pictures.append(from_above(2400, samples=8))
    first, later, faster = pictures
    assert np.percentile(first, 90) > 5 * np.percentile(first, 10)
    assert np.corrcoef(first[:, :-3].ravel(), later[:, 3:].ravel())[0, 1] > 0.95
    assert np.corrcoef(first.ravel(), later.ravel())[0, 1] < 0.7
    assert_allclose(faster, later, atol=0.005)


def test_mist_glows_towards_the_sun():
    under_sky(time_of_day=7, cloud_cover=0, mist=10, mist_height=500)
    sides = []
    for side in (1, -1):
        look((0, 0, 100), (sun().x * side, sun().y * side, 0), lens=100, side=4)
        sides.append(shoot().mean(axis=(0, 1)))
    assert sides[0][0] > 2 * sides[1][0]


@pytest.mark.parametrize("way", ["alpha", "mix", "by hand"])
def test_haze_leaves_the_clear_part_of_a_card_clear(way):
    under_sky(haze=20, cloud_cover=0)
    look((0, 0, 0), (0, 1, 0.3), lens=80)
    behind, card = shoot(), black_wall()
    card.data.materials[0] = leaf = material("BsdfPrincipled", (0, 0, 0, 1))
    nodes, link = leaf.node_tree.nodes, leaf.node_tree.links.new
    surface = leaf.node_tree.get_output_node("ALL").inputs[0]
    shader, right = surface.links[0].from_node, nodes.new("ShaderNodeTexGradient")
    right.texture_mapping.scale = (1e4, 1, 1)
    link(nodes.new("ShaderNodeNewGeometry").outputs["Position"], right.inputs[0])
    if way == "mix":
        mix, clear = nodes.new("ShaderNodeMixShader"), nodes.new("ShaderNodeBsdfTransparent")
        for output, socket in zip(
            (right.outputs[1], *clear.outputs, *shader.outputs), mix.inputs, strict=True
        ):
            link(output, socket)
        link(mix.outputs[0], surface)
    else:
        link(right.outputs[1], shader.inputs["Alpha"])
    if way == "by hand":
        haze = nodes.new("ShaderNodeGroup")
        haze.node_tree = bpy.data.node_groups["Value Noise Haze"]
        link(shader.outputs[0], haze.inputs[0])
        link(haze.outputs[0], surface)
    ops.add_haze()
    picture = shoot()
    assert_allclose(picture[:, :11], behind[:, :11], atol=0.01)
    assert picture[:, 13:, 2].min() > 0.3 and abs(picture - behind)[:, 13:].mean() > 0.02


def test_an_object_with_no_material_is_named():
    primitive("cube")
    with refused("Cube: it has no material"):
        ops.add_haze()


def test_every_hour_lights_the_ground_at_one_exposure_and_a_low_sun_is_red():
    under_sky(cloud_shadows=0)
    white_ground()
    frame(1, 4)
    light = {}
    for hour in (0, 5, 5.6, 6, 7, 12, 18.3, 18.45, 18.7, 21):
        set_sky(time_of_day=hour)
        light[hour] = shoot(64).mean(axis=(0, 1)) @ LUMINANCE
    assert 0.05 < min(light.values()) < 0.15 * light[12] and max(light.values()) < 2.5
    set_sky(time_of_day=17.85, cloud_cover=0)
    look((0, 0, 1), sun(), lens=5000, side=4)
    red, green, blue = shoot().mean(axis=(0, 1))
    assert red > 3 * green > 9 * blue


def test_the_night_has_stars_and_the_day_has_none():
    under_sky(cloud_cover=0, cirrus=0, sun_direction=0)
    look((0, 0, 0), (1, 0, 1), side=192)
    for hour, least, most in ((0, 20, 2000), (12, 0, 0)):
        set_sky(time_of_day=hour)
        picture = shoot(2) @ LUMINANCE
        assert least <= (np.diff(picture) > 0.05).sum() <= most


@pytest.mark.parametrize("hour", [15, 22])
def test_the_sun_or_the_moon_shows_where_it_was_put_in_the_frame(hour):
    under_sky(time_of_day=hour, cloud_cover=0, cirrus=0)
    look((0, 0, 0), (1, -1, 0.4), lens=50, side=64)
    ops.aim_sun(place=(0.25, 0.75))
    picture = shoot(4) @ LUMINANCE
    bright = np.median(np.argwhere(picture > 0.3 * picture.max()), axis=0)
    assert_allclose(bright, (47.5, 15.5), atol=1)


def test_a_weather_sets_inputs_and_nothing_else():
    under_sky(camera=True)
    scene = bpy.context.scene
    before, seen = (census(), scene.view_settings.exposure), set()
    for name in (*WEATHERS, "NIGHT"):
        ops.set_weather(preset=name)
        seen.add(tuple(each.default_value for each in inputs() if each.type == "VALUE"))
    assert len(seen) == len(WEATHERS) and (census(), scene.view_settings.exposure) == before
    for _ in range(2):
        bpy.context.view_layer.update()
        moon = world_to_camera_view(scene, scene.camera, scene.camera.location - sun() * 1000)
        assert moon.z > 0 and 0 < moon.x < 1
        ops.next_viewpoint()


def test_a_weather_leaves_a_sun_that_the_user_has_turned():
    under_sky(camera=True, sun_direction=1.25)
    ops.set_weather(preset="SUNSET")
    assert inputs()["Sun Direction"].default_value == 1.25


def test_with_no_sky_or_no_camera_the_refusal_says_so():
    with refused("no Value Noise sky"):
        ops.set_weather(preset="STORM")
    under_sky()
    with refused("no camera"):
        ops.aim_sun()
    ops.aim_sun(direction=(0, 1, 1))
    assert_allclose(sun(), Vector((0, 1, 1)).normalized(), atol=1e-4)


def test_a_stored_sky_stays_until_update_and_then_has_weather_and_shadows():
    bpy.ops.wm.open_mainfile(filepath=str(FORMAT_2))
    set_sky(time_of_day=9)
    before = [each.default_value for each in inputs()]
    with refused("use Update"):
        ops.set_weather(preset="STORM")
    assert len(before) == 6 and "Cloud Shadows" not in bpy.data.objects
    ops.update()
    assert_allclose([each.default_value for each in inputs()[:6]], before)
    assert "Cloud Shadows" in bpy.data.objects and any(inputs()["Summit"].default_value)
    ops.set_weather(preset="STORM")


def test_a_shots_settings_carry_over_from_the_former_world():
    former = bpy.context.scene.world = bpy.data.worlds.new("Mine")
    former.mist_settings.depth, former.light_settings.distance = 700, 3
    former.lightgroup, former.cycles_visibility.camera, former.use_nodes = "Sky", False, True
    fog = former.node_tree.nodes.new("ShaderNodeVolumeScatter")
    former.node_tree.links.new(fog.outputs[0], former.node_tree.get_output_node("ALL").inputs[1])
    land, world = under_sky(), bpy.context.scene.world
    assert (world.mist_settings.depth, world.light_settings.distance) == (700, 3)
    assert world != former and world.lightgroup == "Sky" and not world.cycles_visibility.camera
    assert "volume of Mine" in land.data.valuenoise.notice


@pytest.mark.versions
def test_winter_whitens_the_land_and_freezes_a_lake_but_not_the_sea():
    lake = core.Guide("lake", [(0, 0, 200)], radius=500)
    land = under_sky(
        settings=HILLS.replace(resolution=65, guides=[lake], sea_level=0.3), cloud_cover=0
    )
    land.hide_render = False
    vertices = [vertex.co.z for vertex in land.data.vertices]
    frame(4000, 32)
    bpy.context.scene.camera.location.z, bpy.context.scene.camera.data.clip_end = 500, 1000
    summer = shoot()
    land.data.valuenoise.surface.season = "WINTER"
    winter = shoot()
    heights = np.reshape(vertices, (65, 65))[1::2, 1::2]
    assert [vertex.co.z for vertex in land.data.vertices] == vertices
    assert np.median(winter[heights > 150]) > 4 * np.median(summer[heights > 150])
    assert winter[14:18, 14:18].mean() > 2 * summer[14:18, 14:18].mean()
    assert np.median(winter[heights < 70]) < 1.5 * np.median(summer[heights < 70])
