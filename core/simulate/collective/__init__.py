"""Conditions on many cells at once: data that are joined or apart, and the means of blocks."""
