"""Ground cover in Blender: its models, their materials, and the modifier that sets them out."""
