"""Materials: each look is written once, for image sets and for nodes."""

from .material import Material

__all__ = ["Material"]
