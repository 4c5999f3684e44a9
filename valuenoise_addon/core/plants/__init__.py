"""Trees and shrubs: species as data, one grower, and levels of detail. Lengths are in metres."""
