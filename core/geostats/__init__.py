"""Two-point geostatistics: covariance, kriging and correlation lengths."""
