"""The commands that summarize and judge realizations."""
