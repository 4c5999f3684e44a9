"""Light meshes for games: plants, boulders and water. They are made with z up."""
