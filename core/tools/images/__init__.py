"""The tools that make, convert and choose training images."""
