"""From a source to land. `description.py` has the settings, and `stages.py` the list of stages."""

from ..surveys.heightmap import Heightmap
from .cover.settings import Surface
from .guides.guide import Guide
from .land import Land
from .settings import Erosion, Rock, Shape
from .terrain import Terrain

__all__ = ["Erosion", "Guide", "Heightmap", "Land", "Rock", "Shape", "Surface", "Terrain"]
