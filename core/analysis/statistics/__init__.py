"""The statistics by which realizations are compared with a training image."""
