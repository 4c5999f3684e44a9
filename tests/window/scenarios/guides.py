"""Guides are placed, drawn and moved with the mouse."""

import bpy
import numpy as np
from addon import (
    active,
    api,
    assert_built,
    heights,
    idle,
    land,
    on_screen,
    settings,
    show_only,
    start,
)
from hands import click, editor, move, over, press, screenshot, send, turns, until, window


def _from_above():
    yield from start()
    yield from show_only("Terrain", "Guides")
    view = editor().spaces.active.region_3d
    view.view_rotation, view.view_perspective, view.view_distance = (1, 0, 0, 0), "ORTHO", 20
    yield from turns()


def a_click_places_a_guide_and_the_land_follows_a_grab():
    yield from _from_above()
    plain = heights()
    yield from click("kind='MOUNTAIN'", across=0.3)
    yield from press("LEFTMOUSE", on_screen((-2, 1, 0)))
    yield from idle()
    assert active().type == "EMPTY" and np.allclose(active().location.xy, (-2, 1), atol=0.05)
    assert_built()
    placed = heights()
    assert (placed - plain).max() > 0.3

    def grabbed():
        yield from press("G", on_screen((0, 0, 0)))
        for x in (0.5, 1, 2):
            yield from move(on_screen((x, 0, 0)))
        yield from until(lambda: settings().state == "PREVIEWING")
        yield 0.6
        assert settings().state == "PREVIEWING" and not np.array_equal(heights(), placed)

    yield from grabbed()
    yield from press("ESC", on_screen((2, 0, 0)))
    yield from idle()
    assert np.array_equal(heights(), placed) and not settings().notice
    yield from grabbed()
    yield from press("LEFTMOUSE", on_screen((2, 0, 0)))
    yield from idle()
    assert abs(api.settings(land()).guides[0].points[0][0]) < 0.1
    assert_built()
    yield from press("Z", ctrl=True)
    yield from idle()
    assert np.array_equal(heights(), placed)
    terrain = land()
    yield from press("DEL")
    yield from idle()
    window().view_layer.objects.active = terrain
    assert np.array_equal(heights(), plain)


def a_path_is_drawn_onto_the_land():
    yield from _from_above()
    yield from click("kind='FLAT'", across=0.3)
    yield from press("ESC")
    assert not land().children and not window().modal_operators
    yield from click("kind='FLAT'", across=0.3)
    line = [(x, np.sin(x), 0) for x in np.linspace(-3, 3, 9)]
    yield from move(on_screen(line[0]))
    send("LEFTMOUSE", "PRESS", on_screen(line[0]))
    for place in line[1:]:
        yield from move(on_screen(place))
    yield from screenshot("guide_drawing")
    send("LEFTMOUSE", "RELEASE", on_screen(line[-1]))
    yield from idle()
    xs, ys, _ = np.transpose(api.settings(land()).guides[0].points)
    assert active().type == "CURVE" and np.ptp(xs) > 5.8 and np.abs(ys - np.sin(xs)).max() < 0.2
    assert_built()
    bpy.context.window_manager.operators[-1].kind = "VALLEY"
    with over():
        bpy.ops.ed.undo_redo()
    yield from idle()
    (guide,) = api.settings(land()).guides
    knots = np.s_[:: active().data.resolution_u]
    assert guide.kind == "valley"
    assert np.allclose(np.array(guide.points)[knots, 0], xs[knots], atol=1e-3)
    assert_built()
    yield from screenshot("guide_drawn")
