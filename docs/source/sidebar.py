"""A screenshot of the sidebar, which the window tests take."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from . import PICTURES, ROOT


def make() -> None:
    """Click through the add-on in a window, and keep what the screen shows."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pytest", "tests/window", "-k", "first_clicks"]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"SCREENSHOTS": folder}, check=True)
        if (shot := Path(folder, "terrain.png")).exists():
            Image.open(shot).convert("RGB").save(PICTURES / "sidebar.jpg", quality=88)
        else:
            print("The sidebar's picture stays as it is: it needs BLENDER and `screenshot`")
