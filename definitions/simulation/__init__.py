"""The tools that make realizations."""

# The tools that simulate a whole grid. Saved models hold a method's place: only ever append.
METHODS = ("quilt", "fpsim", "gosim", "varmax", "directsampling")
