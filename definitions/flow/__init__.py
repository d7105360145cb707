"""Groundwater flow: models, heads and particles."""
