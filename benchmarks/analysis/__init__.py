"""The tools that choose images and judge realizations."""
