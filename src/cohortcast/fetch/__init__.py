"""Download a state's data from its publishers, and write the study that names it."""
