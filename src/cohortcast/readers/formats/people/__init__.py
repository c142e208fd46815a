"""What every format that counts people shares: layouts, sexes, ages and races, and the joining of tables."""
