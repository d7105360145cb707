"""Seeing a result in the desktop: stepping through it, live sections, and the 3-D view."""
