"""The tools for a pile of units, and for the properties and columns of a 3-D stack."""
