"""The engine that simulates cell by cell."""
