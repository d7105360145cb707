"""Rasters and stacks of realizations."""
