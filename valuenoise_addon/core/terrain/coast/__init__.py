"""What the sea makes of the land: beaches, cliffs with stacks and a shelf, and reefs."""
