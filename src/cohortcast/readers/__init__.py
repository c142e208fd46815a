"""Files to tidy tables: `table` reads any saved table, and `formats` knows each publisher's layout."""
