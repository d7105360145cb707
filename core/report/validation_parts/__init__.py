"""The charts and maps of a validation report, and the names and units that they share."""
