"""Heightmaps: reading their files, filling their gaps, and recording them in recipes."""
