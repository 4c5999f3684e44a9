"""A user's mouse and keyboard. Each action is a generator that lets Blender run between events."""

import contextlib
import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
import time

import bpy


def window():
    return bpy.context.window_manager.windows[0]


def editor():
    """The largest area, which starts as the 3D Viewport."""
    return max(window().screen.areas, key=lambda area: area.width * area.height)


def region(kind):
    return next(region for region in editor().regions if region.type == kind)


def over(kind="WINDOW"):
    return bpy.context.temp_override(window=window(), area=editor(), region=region(kind))


def centre(kind="WINDOW"):
    box = region(kind)
    return box.x + box.width // 2, box.y + box.height // 2


def turns(count=3):
    for _ in range(count):
        yield


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        yield


def send(kind, value, place, target=None, **keys):
    (target or window()).event_simulate(kind, value, x=place[0], y=place[1], **keys)


def move(place):
    send("MOUSEMOVE", "NOTHING", place)
    yield from turns(2)


def press(key, place=None, **keys):
    place = place or centre()
    yield from move(place)
    for value in ("PRESS", "RELEASE"):
        send(key, value, place, **keys)
        yield from turns(2)


def open_sidebar(ui_type="VIEW_3D"):
    editor().ui_type = ui_type
    yield from turns()
    editor().spaces.active.show_region_ui = True
    if ui_type == "VIEW_3D" and not os.environ.get("SCREENSHOTS"):
        editor().spaces.active.overlay.show_overlays = False  # they are slow in software
    yield from until(lambda: region("UI").width > 100)
    yield 0.3
    region("UI").active_panel_category = "Value Noise"
    region("UI").tag_redraw()
    yield from turns()


def under_mouse():
    """The command or the data path of the sidebar's button under the mouse."""
    with over("UI"):
        for copy in (bpy.ops.ui.copy_python_command_button, bpy.ops.ui.copy_data_path_button):
            if copy.poll() and copy() == {"FINISHED"}:
                return bpy.context.window_manager.clipboard
    return ""


def find(text, across=0.65):
    """Feel down the sidebar for a button, and give its place."""
    box = region("UI")
    for y in range(box.y + box.height - 20, box.y, -14):
        place = box.x + int(box.width * across), y
        yield from move(place)
        if text in under_mouse():
            return place
    raise AssertionError(f"no button has {text!r}")


def click(text, across=0.65):
    yield from press("LEFTMOUSE", (yield from find(text, across)))


@contextlib.contextmanager
def silent_console():
    """Fail if Python or Blender prints anything meanwhile."""

    def send_output_to(*files):
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)
        for number, file in enumerate(files, 1):
            os.dup2(file, number)

    usual = os.dup(1), os.dup(2)
    with tempfile.TemporaryFile("w+") as printed:
        send_output_to(printed.fileno(), printed.fileno())
        try:
            yield
        finally:
            send_output_to(*usual)
        printed.seek(0)
        assert not (lines := set(printed)), lines


def screenshot(name):
    """Save the screen in the folder that SCREENSHOTS names, where there is a command for that."""
    yield from turns()
    if os.environ.get("SCREENSHOTS") and shutil.which("screenshot"):
        yield 0.5
        subprocess.run(["screenshot", f"{os.environ['SCREENSHOTS']}/{name}.png"], check=True)
