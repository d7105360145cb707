"""The geometry of a real site, as arrays: boreholes, surfaces, sections and directions."""
