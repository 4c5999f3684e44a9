"""From noise to land: shaping, erosion, rock and masks."""

from .land import Land
from .stages import Erosion, Rock, Shape, Surface
from .terrain import Terrain

__all__ = ["Erosion", "Land", "Rock", "Shape", "Surface", "Terrain"]
