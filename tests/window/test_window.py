"""Runs each scenario in a real window of the Blender that the BLENDER variable names."""

import ast
import os
import subprocess
from pathlib import Path

import pytest

import build

HERE = Path(__file__).parent
SCENARIOS = [
    node.name
    for node in ast.parse((HERE / "scenarios.py").read_text("utf-8")).body
    if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
]


@pytest.mark.skipif(not os.environ.get("BLENDER"), reason="set BLENDER to a Blender executable")
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_in_a_window(scenario, tmp_path):
    options = ["--factory-startup", "--enable-event-simulate", "--python-exit-code", "1"]
    script = ["--python", HERE / "driver.py", "--", scenario, build.build(tmp_path)]
    run = subprocess.run(
        [os.environ["BLENDER"], *options, *script],
        env=os.environ | {"BLENDER_USER_RESOURCES": str(tmp_path / "profile")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        timeout=900,
    )
    assert run.returncode == 0 and f"passed {scenario}" in run.stdout, run.stdout
    for fault in ("Traceback", "rna_uiItem", "ResourceWarning"):
        assert fault not in run.stdout, run.stdout
