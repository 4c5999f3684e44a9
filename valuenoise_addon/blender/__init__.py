"""Plain functions from core values to Blender data. Nothing here reads the context."""
