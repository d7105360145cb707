"""What is computed from realizations: maps, statistics and validation."""
