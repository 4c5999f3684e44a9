"""Coordinate systems: how files state them, and the true lengths of their cells."""
