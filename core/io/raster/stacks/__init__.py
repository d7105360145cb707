"""Read results a part at a time: a stack of realizations, several as one, or the cells that a cut needs."""
