"""What the readers of Census Bureau tables share: variable names, place columns and missing-value codes."""
