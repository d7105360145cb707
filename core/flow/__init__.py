"""Groundwater flow as arrays and records: grids, boundaries, observations and particles."""
