"""Realizations that agree with observed heads."""
