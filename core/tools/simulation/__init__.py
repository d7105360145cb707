"""The tools that make realizations."""
