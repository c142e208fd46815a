"""The Census Bureau's tables, estimates and relationship files."""
