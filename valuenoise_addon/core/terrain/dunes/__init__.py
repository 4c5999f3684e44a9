"""Dunes: where wind-blown sand gathers, and the ridges that it forms at any resolution."""
