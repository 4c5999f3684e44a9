"""Where land comes from: noise, a heightmap, or a mesh seen from above."""
