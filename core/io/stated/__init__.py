"""What tables and rasters state of their numbers, found and applied. `quantities` reads the words themselves."""
