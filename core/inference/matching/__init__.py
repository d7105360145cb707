"""Realizations that agree with what a forward model predicts of them, such as heads."""
