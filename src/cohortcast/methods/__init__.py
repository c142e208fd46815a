"""Pure array maths: no files, no dbt, nothing from the rest of the package."""
