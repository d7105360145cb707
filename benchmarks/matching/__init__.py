"""Realizations that agree with heads, connections and averages."""
