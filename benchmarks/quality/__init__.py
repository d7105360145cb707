"""What quality is judged on, and by: generated images, random worlds, and plain scorers. The tests use them too."""
