"""Ground cover: the grass, flowers, dead wood and stones that lie around the focus."""
