"""Read the inputs that a simulation takes beside its image, grid and hard data, as arrays on the grid."""
