"""Runs one workload for `release.measure`, in Python with bpy or in Blender's own window."""

import importlib
import inspect
import json
import os
import sys
import traceback
from collections.abc import Generator
from pathlib import Path
from typing import NoReturn

import bpy

PACKAGE_FOLDER, WORKLOAD, ARGUMENTS, RESULT = sys.argv[-4:]


def leave(measures: object) -> NoReturn:
    """Save the measures, or print the error that there is in their place. bpy can hang at exit."""
    if measures is None:
        traceback.print_exc()
    else:
        Path(RESULT).write_text(json.dumps(measures))
    sys.stderr.flush()
    os._exit(measures is None)


def advance(steps: Generator[None, None, object]) -> float:
    """Take one step of a window's workload, and ask for the next turn of the event loop."""
    try:
        next(steps)
    except StopIteration as stop:
        leave(stop.value)
    except Exception:
        leave(None)
    return 0


def main() -> None:
    """Enable the add-on from its folder, and start the workload."""
    sys.path[:0] = [PACKAGE_FOLDER, str(Path(__file__).parents[1])]
    importlib.import_module("valuenoise_addon").register()
    module, _, function = f"benchmarks.workloads.{WORKLOAD}".rpartition(".")
    result = getattr(importlib.import_module(module), function)(**json.loads(ARGUMENTS))
    if not inspect.isgenerator(result):
        leave(result)
    bpy.context.preferences.view.show_splash = False
    bpy.app.timers.register(lambda: advance(result), first_interval=1, persistent=True)


try:
    main()
except Exception:
    leave(None)
