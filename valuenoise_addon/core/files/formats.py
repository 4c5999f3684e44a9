"""Which format a path asks for."""

from pathlib import Path

from ..errors import ValueNoiseError
from .exr import Exr
from .png import Png
from .writer import Format, Npy, Raw

__all__ = ["FORMATS", "Format", "format_for"]

FORMATS: dict[str, type[Format]] = {".png": Png, ".r16": Raw, ".raw": Raw, ".exr": Exr, ".npy": Npy}


def format_for(path: Path, color: bool = False) -> type[Format]:
    """The format that the path's ending names."""
    able = {suffix: form for suffix, form in FORMATS.items() if form.color or not color}
    if path.suffix.lower() not in able:
        raise ValueNoiseError(
            f"the output is {str(path)!r}, but its name must end in one of {', '.join(able)}"
        )
    return able[path.suffix.lower()]
