import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from sweeps import sweep

from valuenoise_addon.cli import demo, main
from valuenoise_addon.cli.parser import EXAMPLES
from valuenoise_addon.core import Noise, Picture, Terrain, load_recipe

WORLD = "terrain --seed 3 --resolution 65 --tiles 3x2 --maps normal,splat"
COMMAND = [sys.executable, "-m", "valuenoise_addon.cli"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}


def start(line, stderr):
    """Start a command as a shell does: in its own group, and not deaf to Ctrl-C."""
    return subprocess.Popen(
        [*COMMAND, *line.split()],
        env=ENVIRONMENT,
        stderr=stderr,
        start_new_session=True,
        preexec_fn=lambda: [
            signal.signal(n, signal.SIG_DFL) for n in (signal.SIGINT, signal.SIGHUP)
        ],
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_the_core_runs_with_no_blender():
    script = "import sys, valuenoise_addon.cli; sys.exit('bpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT).returncode == 0


@pytest.mark.parametrize("command", sweep(EXAMPLES, quick=["presets", "image", "profile"]))
def test_the_examples_in_the_help_work(run, command):
    for line in EXAMPLES[command]:
        assert run(line)
        assert "-o" not in line.split() or list(Path().glob(line.split()[-1].split(".")[0] + "*"))


@pytest.mark.slow
def test_the_demo_says_where_it_wrote(run, folder):
    assert str(folder / "demo") in run("demo")
    for name in ("fractal", "turbulence", "marble", "wood", "terrain", *demo.LANDS):
        pixels = np.array(Image.open(f"demo/{name}.png")).astype(int)
        assert pixels.std() > 20
        assert pixels.std(axis=(0, 1)).max() > 10
        assert np.ptp(pixels, axis=-1).mean() > 5, f"{name} is grey"


def test_flags_are_the_settings_in_any_letter_case(run):
    run("image --pattern MARBLE --layers 0.25:120,0.125:60 --offset -1,2 --resolution 9X5 -o a.npy")
    noise = Noise("marble", layers=2, offset=(-1, 2))
    assert_array_equal(np.load("a.npy"), Picture(noise, 9, 5).build())


def test_flags_override_a_recipe(run):
    run("terrain --preset Island --resolution 33 --ground-color 102030 --save-recipe a.json")
    run("terrain --recipe a.json --seed 9 --erosion 0.5 -o a.npy")
    assert load_recipe("a.json") == Terrain.preset("island", resolution=33, ground_color="#102030")
    expected = load_recipe("a.json").replace(seed=9, amount=0.5)
    assert_array_equal(np.load("a.npy"), expected.build().heights)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("image --layers 17", "layers is 17"),
        ("image --resolution 16385", "resolution is 16385"),
        ("image --resolution 1x2x3", "resolution is"),
        ("image --gain nan", "gain is nan"),
        ("image --gian 1", "--gian"),
        ("image -o a.jpg", ".png"),
        ("image --recipe missing.json", "No such file"),
        ("material --preset walnot", "walnut"),
        ("terrain --resolution 40000", "resolution is 40000"),
        ("terrain --engine unreal --resolution 1025 --save-recipe a.json -o a.png", "1009"),
        ("terrain --tiles 2x2 --tile 2 0", "tile is"),
        ("terrain --tiles 0x2", "tiles_x is 0"),
        ("terrain --region 0.5", "four numbers"),
        ("terrain --region 0,0,1,x", "region is 'x'"),
        ("terrain --heightmap missing.tif", "No such file"),
        ("terrain --heightmap-shape 5x3", "give --heightmap"),
        ("terrain --jobs 0", "jobs is 0"),
        ("terrain --engine unity -o a.glb", "heightmap format"),
        ("profile -o a.png", ".csv or .svg"),
        ("landscape", "terrain"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(run, folder, line, words):
    assert words in run(line, fails=True)
    assert not list(folder.iterdir())


def test_one_tile_alone_has_the_same_bytes(run):
    run(f"{WORLD} -o all/a.png")
    run(f"{WORLD} --tile 2 1 -o one/a.png")
    assert len(contents("one")) == 4
    assert contents("one").items() <= contents("all").items()


def test_more_processes_give_the_same_bytes(run):
    run(f"{WORLD} -o one/a.exr")
    run(f"{WORLD} --jobs 2 -o two/a.exr")
    assert contents("one") == contents("two")


def test_a_second_run_makes_only_the_tiles_that_are_missing_or_damaged(run):
    run(f"{WORLD} -o out/a.png")
    whole = contents("out")
    Path("out/a_normal_x1_y0.png").unlink()
    Path("out/a_x2_y1.png").write_bytes(b"damaged")
    before = {path.name: path.stat().st_ino for path in Path("out").glob("a_x*")}
    assert "Kept 4 of 6" in run(f"{WORLD} -o out/a.png")
    remade = {name for name in before if Path("out", name).stat().st_ino != before[name]}
    assert remade == {"a_x1_y0.png", "a_x2_y1.png"}
    assert contents("out") == whole


@pytest.mark.parametrize("other", ["--seed 4", "--snow-line 0.1", "--region 0,0,0.9,0.6"])
def test_a_resumed_run_keeps_no_tile_that_other_settings_made(run, other):
    run(f"{WORLD} -o fresh/a.png")
    run(f"{WORLD} -o out/a.png")
    run(f"{WORLD} {other} --tile 1 1 -o out/a.png")
    assert "Kept 5 of 6" in run(f"{WORLD} -o out/a.png")
    assert contents("out") == contents("fresh")
    assert "Kept" not in run(f"{WORLD} {other} -o out/a.png")


def test_a_resumed_run_keeps_no_tile_that_other_code_made(run, monkeypatch):
    run(WORLD)
    monkeypatch.setattr("valuenoise_addon.cli.resume.BUILD_ID", "another")
    assert "Kept" not in run(WORLD)


def test_a_region_is_written_at_the_full_resolution(run):
    run("terrain --resolution 65 --region 0.25,0.5,0.75,0.75 -o a.npy")
    expected = Terrain.preset(resolution=65).build((0.25, 0.5, 0.75, 0.75)).heights
    assert expected.shape == (33, 65)
    assert_array_equal(np.load("a.npy"), expected)


def test_a_heightmap_is_a_source_and_a_recipe_asks_for_it_again(run):
    heights = np.add.outer(np.arange(21.0), np.arange(41.0) ** 2 / 50)
    heights[20, 20] = -9999
    header = "ncols 41\nnrows 21\nxllcorner 0\nyllcorner 0\ncellsize 30\nNODATA_value -9999"
    np.savetxt("survey.asc", heights[::-1], header=header, comments="")
    start = "terrain --heightmap survey.asc --resolution 41 --no-antialias"
    assert "filled" in run(f"{start} --save-recipe a.json -o a.npy", warns=True)
    assert_allclose(np.load("a.npy")[:20], heights[:20], atol=1e-3)
    assert load_recipe("a.json").extent == (1200, 600)
    assert "--heightmap" in run("terrain --recipe a.json -o b.npy", fails=True)
    assert "another heightmap" in run("terrain --recipe a.json --heightmap a.npy", fails=True)
    run("terrain --recipe a.json --heightmap survey.asc --resolution 41 -o b.npy", warns=True)
    assert_array_equal(np.load("b.npy"), np.load("a.npy"))


def test_the_fast_lattice_is_a_flag(run):
    run("terrain --preset fractal --fast --resolution 9 -o a.npy")
    expected = Terrain.preset("fractal", fast=True, resolution=9).build().heights
    assert_array_equal(np.load("a.npy"), expected)


def test_a_console_that_lacks_the_letters_of_a_path_gets_no_traceback(folder):
    line = [*COMMAND, "terrain", "--preset", "fractal", "--resolution", "9", "-o", "Łódź/a.png"]
    console = ENVIRONMENT | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(line, env=console, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "ód".encode("cp1252") in done.stdout
    assert Path("Łódź/a.png").exists()


@pytest.mark.parametrize("jobs", sweep([1, 2], quick=[1]))
def test_a_failed_tile_is_named_and_the_others_stay_whole(run, jobs):
    run(f"{WORLD} -o good/a.png")
    Path("bad/a_splat_x2_y1.png").mkdir(parents=True)
    assert "tile 2 1 failed" in run(f"{WORLD} --jobs {jobs} -o bad/a.png", fails=True)
    Path("bad/a_splat_x2_y1.png").rmdir()
    tiles = {name: data for name, data in contents("bad").items() if name.endswith(".png")}
    assert len(tiles) >= 3
    assert tiles.items() <= contents("good").items()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.slow
@pytest.mark.parametrize(
    ("send", "name", "status"),
    [
        ("killpg", "SIGINT", 130),
        ("kill", "SIGTERM", 143),
        ("killpg", "SIGTERM", 143),
        ("kill", "SIGHUP", 129),
    ],
)
def test_a_signal_ends_every_process_and_leaves_only_whole_tiles(folder, send, name, status):
    process = busy_with_tiles(folder)
    getattr(os, send)(process.pid, getattr(signal, name))
    _, error = process.communicate(timeout=60)  # the pipe closes only when the workers have gone
    assert (process.returncode, error.count(b"\n")) == (status, 1)
    Path(".a.r16.tiles").unlink()
    assert {path.stat().st_size for path in folder.iterdir()} == {2 * 1025**2}


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.slow
def test_workers_do_not_outlive_a_command_that_is_killed(folder):
    process = busy_with_tiles(folder)
    process.kill()
    process.communicate(timeout=60)  # the pipe closes only when the workers have gone
    assert process.returncode == -signal.SIGKILL


def busy_with_tiles(folder):
    line = "terrain --preset fractal --resolution 1025 --tiles 24x24 --jobs 2 -o a.r16"
    process = start(line, stderr=subprocess.PIPE)
    while len(list(folder.glob("a_*.r16"))) < 20:
        assert process.poll() is None
        time.sleep(0.02)
    return process


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")
def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing(folder):
    import fcntl
    import termios

    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, np.array([24, 80, 0, 0], "u2").tobytes())
    process = start("terrain --resolution 4097 -o out/a.png", stderr=terminal)
    shown = b""
    while shown.count(b"%|") < 2:
        shown += os.read(screen, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    shown += os.read(screen, 10000)
    assert b"stopped" in shown
    assert b"Traceback" not in shown
    assert not list(folder.iterdir())


@pytest.mark.parametrize("name", ["a.png", "a.import.json", "a_slope.png"])
def test_a_recipe_never_takes_the_place_of_an_output(folder, capsys, name):
    command = ["terrain", "--resolution", "9", "--maps", "slope", "-o", "a.png"]
    assert main([*command, "--save-recipe", name]) == 2
    assert f"{name!r} can't be written: another file" in capsys.readouterr().err
    assert not list(Path().iterdir())
    assert main([*command, "--save-recipe", "a.json"]) == 0
