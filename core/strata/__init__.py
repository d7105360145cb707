"""A site as a pile of units: their surfaces, the facies and properties within them, and maps of its columns."""
