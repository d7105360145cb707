"""Lithologies in a driller's own words: keyword rules that give them classes, and a first draft of such rules."""
