"""Checks of counts that every row of a file can pass: totals among their parts, holes, and places that do not exist."""
