"""The tools that summarize and judge realizations."""
