"""The pictures of sections and slices."""
