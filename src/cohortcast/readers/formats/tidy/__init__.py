"""The project's own layouts, with a row for each key."""
