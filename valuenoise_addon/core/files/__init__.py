"""File formats. Each takes rows a strip at a time, so no image need fit in memory."""
