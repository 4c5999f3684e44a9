"""Trees and shrubs as meshes, materials and one small modifier."""
