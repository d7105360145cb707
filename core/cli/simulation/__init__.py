"""The commands that make realizations."""
