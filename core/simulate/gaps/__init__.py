"""Gap filling in a raster of any size: tiles, their windows, and blending."""
