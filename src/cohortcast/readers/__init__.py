"""One module per file format, each returning a tidy table."""
