"""Hard data: from the rows of a table to the cells of a grid."""
