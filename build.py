"""Make dist/valuenoise-<version>.zip, the same bytes each time, and validate it."""

import argparse
import importlib.util
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PACKAGE = ROOT / "valuenoise_addon"
SUFFIXES = (".py", ".jpg", ".sl", ".json", ".cs", ".gd")
LEFT_OUT = ("cli", "blender/terrain/scene_files.py")
"""What only the command line uses."""


def contents() -> dict[str, Path]:
    """The files of the zip, by their names in it."""
    files = {name: ROOT / name for name in ("blender_manifest.toml", "LICENSE")}
    for path in PACKAGE.rglob("*"):
        name = path.relative_to(PACKAGE).as_posix()
        if path.suffix in SUFFIXES and not name.startswith(LEFT_OUT):
            files[name] = path
    return dict(sorted(files.items()))


def build(folder: Path) -> Path:
    """Write the zip."""
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text("utf-8"))
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"{manifest['id']}-{manifest['version']}.zip"
    draft = target.with_suffix(".draft")
    with zipfile.ZipFile(draft, "w") as archive:
        for name, path in contents().items():
            entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED, 9)
    return draft.replace(target)


def validator() -> list[str] | None:
    """The command of Blender's validator, from the bpy package or a Blender on the path."""
    spec = importlib.util.find_spec("bpy")
    for script in (
        Path(spec.origin).parent.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py")
        if spec and spec.origin
        else ()
    ):
        return [sys.executable, os.fspath(script), "validate"]
    blender = shutil.which("blender")
    return [blender, "--command", "extension", "validate"] if blender else None


def main() -> int:
    """Build and validate."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", help="the folder")
    archive = build(parser.parse_args().output)
    print(f"Wrote {archive}")
    if command := validator():
        return subprocess.run([*command, archive], check=False).returncode
    print("Blender's validator was not run: neither bpy nor blender is installed here")
    return 0


if __name__ == "__main__":
    sys.exit(main())
