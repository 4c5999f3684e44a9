"""Value noise: its definition, and the two ways to evaluate it."""

from .fades import FADES, interpolate
from .lattice import Table
from .noise import Noise

__all__ = ["FADES", "Noise", "Table", "interpolate"]
