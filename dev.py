"""Run a task from noxfile.py, on a machine that has only Python 3.11 or later.

python dev.py demo    build the zip, and write sample pictures
python dev.py test    test the core
python dev.py         list every task
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
TOOLS = ROOT / ".nox" / "tools"
PYTHON = TOOLS / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main() -> int:
    """Install nox on first use, and hand over to it."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Value Noise needs Python 3.11 or later, but this is {sys.version.split()[0]}")
    ready = TOOLS / "ready"
    if not ready.exists():
        venv.create(TOOLS, clear=True, with_pip=True, symlinks=os.name != "nt")
        if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "nox>=2025.2"]):
            return 1
        ready.touch()
    tasks = ["--sessions", *sys.argv[1:]] if sys.argv[1:] else ["--list"]
    return subprocess.call([PYTHON, "-m", "nox", *tasks], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main())
