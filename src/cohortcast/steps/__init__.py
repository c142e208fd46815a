"""What the dbt Python models do: turn relations into arrays, call a method, and return rows."""
