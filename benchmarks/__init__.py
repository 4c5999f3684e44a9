"""Speed as ratios to peers in the same run, and memory. Run with `python -m benchmarks`."""
