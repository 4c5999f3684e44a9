"""Camera moves that are found from the land: a fly-through, an orbit and a walk."""
