"""Training images and fields made from a model: objects, and Gaussian fields."""
