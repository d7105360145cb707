"""Borehole tables: collars, intervals and surveys."""
