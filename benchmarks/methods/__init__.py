"""The speed and quality of the simulation methods."""
