"""Kernels that find patterns in a training image."""
