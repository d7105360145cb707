"""Tables and rasters in memory: the frames and arrays that Python gives to a tool, and gets from a stack."""
