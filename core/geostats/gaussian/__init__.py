"""Gaussian fields through data and within bounds, and the fit of their variograms."""
