"""What the operators that open a file browser share."""

from pathlib import Path
from typing import cast

import bpy
from bpy import props
from bpy.types import Context

from ...blender import compat
from ...blender.guards import present
from ...blender.stored import Properties
from .base import Operator, Outcome

EXPORT_JOB = "export"

FILE_PATH = {
    "filepath": props.StringProperty(
        name="File Path", subtype="FILE_PATH", options=compat.PATH_OPTIONS
    )
}

ASK_FIRST = {"check_existing": props.BoolProperty(default=True, options={"HIDDEN"})}
"""The argument that has the browser mark a file that would be overwritten."""


def browser(pattern: str) -> dict[str, object]:
    """The arguments of a browser that shows the files which match a pattern."""
    return {**FILE_PATH, "filter_glob": props.StringProperty(default=pattern, options={"HIDDEN"})}


def rename(operator: Operator, filepath: str) -> None:
    """Change the path that the browser shows."""
    cast(Properties, operator.properties).filepath = filepath


def browse(operator: Operator, context: Context, name: str = "") -> Outcome:
    """Open the browser, on a file of this name beside the .blend file."""
    if name and not operator.filepath:
        rename(operator, str(Path(bpy.data.filepath).parent / name))
    present(context.window_manager).fileselect_add(operator)
    return {"RUNNING_MODAL"}
