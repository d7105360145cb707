"""The last step of every method: from its patterns to the zones, the target shares and the hard data."""
