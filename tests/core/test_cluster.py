"""Real Dask processes on the loopback, which die, come late and have the wrong code."""

import io
import os
import pickle
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import dask_node
import distributed
import pytest

from valuenoise_addon.cli import cluster, main, workers
from valuenoise_addon.core.export import write

ROOT = Path(__file__).parents[2]
WORLD = "terrain --seed 3 --gullies 1 --resolution 33 --tiles 5x4 --maps normal"
QUICK = "terrain --preset fractal --resolution 9 --tiles 5x4"


class Cluster:
    """Starts processes with the code in a folder, or with none."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, code, *arguments):
        home = self.folder / str(len(self.processes))
        home.mkdir()
        process = subprocess.Popen(
            [sys.executable, dask_node.__file__, *arguments],
            env={
                **os.environ,
                "PYTHONPATH": str(code or ""),
                "DASK_TEMPORARY_DIRECTORY": str(home),
            },
            cwd=home,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.processes.append(process)
        process.address = process.stdout.readline().strip()
        assert process.address.startswith("tcp://127.0.0.1:")
        return process

    def scheduler(self, code=ROOT):
        self.address = self.start(code).address
        return self.processes[-1]

    def worker(self, code=ROOT):
        return self.start(code, self.address)


@pytest.fixture
def dask(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(distributed.utils, "_get_ip", dask_node.loopback_only)
    monkeypatch.setattr(cluster, "NO_WORKERS_SECONDS", 1)
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    made = Cluster(tmp_path_factory.mktemp("dask"))
    yield made
    for process in made.processes:
        process.kill()
        process.communicate()


@pytest.fixture
def other_code(tmp_path_factory):
    """A copy of the package that makes other heights."""
    folder = tmp_path_factory.mktemp("other")
    shutil.copytree(ROOT / "valuenoise_addon", folder / "valuenoise_addon")
    with (folder / "valuenoise_addon/core/terrain/scale.py").open("a") as source:
        source.write("FREE_HEADROOM = -0.2\n")
    return folder


@pytest.fixture
def after_two_tiles(monkeypatch):
    """Have something happen once, as the third tile is saved."""

    def arrange(event):
        saving, saved = write._saving, []

        def counting(plan, tile):
            saved.append(tile)
            if len(saved) == 3:
                event()
            return saving(plan, tile)

        monkeypatch.setattr(write, "_saving", counting)

    return arrange


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.mark.slow
def test_a_run_outlives_the_worker_that_holds_the_world(run, dask, after_two_tiles):
    run(f"{WORLD} -o here/a.png")
    dask.scheduler()
    first = dask.worker()

    def replace_it():  # its successor has never seen the world
        first.kill()
        first.wait()
        dask.worker()

    after_two_tiles(replace_it)
    run(f"{WORLD} -o there/a.png --scheduler", dask.address)
    assert len(contents("there")) > 40
    assert contents("there") == contents("here")


@pytest.mark.slow
def test_a_run_that_loses_its_cluster_says_so_and_can_be_resumed(run, dask, after_two_tiles):
    run(f"{QUICK} -o here/a.png")
    scheduler, worker = dask.scheduler(), dask.worker()
    line = f"{QUICK} -o there/a.png --scheduler {dask.address}"
    after_two_tiles(worker.kill)
    assert "no workers" in run(line, fails=True)
    dask.worker()
    after_two_tiles(scheduler.kill)
    assert "stopped answering" in run(line, fails=True)
    made = len(list(Path("there").glob("*.png")))
    assert 6 <= made < 20
    assert f"Kept {made} of 20" in run(f"{QUICK} -o there/a.png")
    assert contents("there") == contents("here")


@pytest.mark.slow
def test_a_run_that_is_stopped_goes_on_with_the_missing_tiles(run, dask, after_two_tiles, capsys):
    run(f"{QUICK} -o here/a.png")
    dask.scheduler()
    dask.worker()
    line = f"{QUICK} -o there/a.png --scheduler {dask.address}"
    after_two_tiles(lambda: signal.default_int_handler(signal.SIGINT, None))
    assert main(line.split()) == 130
    assert "stopped" in capsys.readouterr().err
    assert "Kept 2 of 20" in run(line)
    assert contents("there") == contents("here")
    assert "Kept" not in run(f"{line} --seed 1")


@pytest.mark.slow
def test_unfit_workers_are_refused_by_name(run, dask, folder, other_code):
    dask.scheduler()
    line = f"{QUICK} -o a.png --scheduler {dask.address}"
    assert "no workers" in run(line, fails=True)

    def refusal(code):
        worker = dask.worker(code)
        said = run(line, fails=True)
        worker.kill()
        worker.wait()
        assert worker.address in said
        return said

    assert "but this command has code" in refusal(other_code)
    (other_code / "valuenoise_addon/cli/build_id.py").unlink()
    (other_code / "valuenoise_addon/cli/__init__.py").write_text("")
    assert "another release" in refusal(other_code)
    assert "doesn't have Value Noise" in refusal(None)
    assert not list(folder.iterdir())


@pytest.mark.slow
def test_a_worker_that_comes_late_with_other_code_makes_no_tile(
    run, dask, other_code, after_two_tiles
):
    run(f"{QUICK} -o here/a.png")
    dask.scheduler()
    dask.worker()
    after_two_tiles(lambda: dask.worker(other_code))
    assert "but this command has" in run(
        f"{QUICK} -o there/a.png --scheduler", dask.address, fails=True
    )
    tiles = {name: data for name, data in contents("there").items() if name[0] != "."}
    assert len(tiles) >= 3
    assert tiles.items() < contents("here").items()


def test_a_scheduler_without_the_package_is_refused(run, dask):
    dask.scheduler(code=None)
    said = run(f"{QUICK} --scheduler", dask.address, fails=True)
    assert f"the scheduler at {dask.address} doesn't have Value Noise" in said


def test_a_task_holds_no_path_that_another_system_could_not_read(run, monkeypatch):
    modules = set()

    class Recording(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module.partition(".")[0])
            return super().find_class(module, name)

    monkeypatch.setattr(
        workers._LocalPool, "share", lambda _, job: Recording(io.BytesIO(job)).load() and job
    )
    run(f"{QUICK} --jobs 2")
    assert "valuenoise_addon" in modules
    assert modules <= {"valuenoise_addon", "numpy", "builtins"}
