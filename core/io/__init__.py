"""Files and coordinate systems: the only part of the engine that knows either."""
