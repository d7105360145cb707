"""The commands that make, convert and choose training images."""
