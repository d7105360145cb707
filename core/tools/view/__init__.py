"""Tools that show a 3-D result: sections, slices and scenes."""
