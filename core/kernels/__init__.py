"""What numba code is built from: compilation, vectors and random numbers."""
