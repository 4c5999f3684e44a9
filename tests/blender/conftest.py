"""Installs the zip into a real Blender, in a scratch profile, before any test imports it."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

import build

PROFILE = Path(tempfile.mkdtemp())
os.environ["BLENDER_USER_RESOURCES"] = str(PROFILE)  # Blender reads this as it is imported

import bpy  # noqa: E402

bpy.ops.extensions.package_install_files(
    filepath=str(build.build(PROFILE)), repo="user_default", enable_on_install=True
)


@pytest.fixture(autouse=True)
def empty_file(tmp_path, monkeypatch, capfd):
    """Each test starts in an empty file and folder, and fails on a traceback that Blender ate."""
    monkeypatch.chdir(tmp_path)
    bpy.ops.wm.read_homefile(use_empty=True)
    yield
    assert "Traceback" not in "".join(capfd.readouterr())


def pytest_sessionfinish(exitstatus):
    """Leave with pytest's status before bpy's own clean-up, which crashes after a glTF export."""

    @atexit.register
    def leave():
        shutil.rmtree(PROFILE, ignore_errors=True)
        sys.stdout.flush()
        os._exit(exitstatus)
