"""`Material`: the settings, with presets and a way to save their images."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..settings.kinds import Choice
from ..steps import finish
from . import maps
from .presets import PRESETS
from .settings import MaterialSettings

PRESET = Choice(tuple(PRESETS))


@dataclass(frozen=True)
class Material(MaterialSettings):
    """A material, as solid nodes or as a seamless set of images."""

    @classmethod
    def preset(cls, name: str = "marble", **changes: Any) -> "Material":
        """A named material, with any setting changed."""
        return cls().replace(**{**PRESETS[PRESET.check("preset", name)], **changes})

    def save(self, folder: str | Path) -> list[Path]:
        """Write the image set into a folder, and give the files' paths."""
        return finish(maps.save(self, Path(folder)))
