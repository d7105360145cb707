"""What is computed from realizations: maps, totals and statistics."""
