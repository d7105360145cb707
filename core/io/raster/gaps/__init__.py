"""A raster with gaps, and the masks and other rasters that are read on its cells a window at a time."""
