"""Read and write rasters, and bring them onto a grid."""
