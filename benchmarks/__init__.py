"""Measurements of speed, memory and accuracy. `python -m benchmarks` runs those that need no real data."""
