"""A module or package for each publisher's files, and `tidy` for the project's own layouts."""
