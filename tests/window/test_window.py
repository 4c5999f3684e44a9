"""Runs each scenario in a real window of the Blender that the BLENDER variable names.

Every public function of every module in scenarios/ is one test, and `-k` picks it by its name.
"""

import ast
import os
import subprocess
from pathlib import Path

import pytest

import build

HERE = Path(__file__).parent
SCENARIOS = [
    f"{path.stem}.{node.name}"
    for path in sorted(HERE.glob("scenarios/*.py"))
    for node in ast.parse(path.read_text("utf-8")).body
    if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
]


@pytest.fixture(scope="session")
def shader_cache(tmp_path_factory):
    """One folder for all scenarios, so that software OpenGL compiles Blender's shaders once."""
    return os.environ.get("MESA_SHADER_CACHE_DIR") or str(tmp_path_factory.mktemp("shaders"))


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_in_a_window(scenario, tmp_path, shader_cache):
    if not os.environ.get("BLENDER"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "set BLENDER to a Blender executable"
        )
    options = ["--factory-startup", "--enable-event-simulate", "--python-exit-code", "1"]
    script = ["--python", HERE / "driver.py", "--", scenario, build.build(tmp_path)]
    folders = {
        "BLENDER_USER_RESOURCES": str(tmp_path / "profile"),
        "MESA_SHADER_CACHE_DIR": shader_cache,
    }
    run = subprocess.run(
        [os.environ["BLENDER"], *options, *script],
        env=os.environ | folders,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        timeout=900,
    )
    assert run.returncode == 0 and f"passed {scenario}" in run.stdout, run.stdout
    for fault in ("Traceback", "rna_uiItem", "ResourceWarning"):
        assert fault not in run.stdout, run.stdout
