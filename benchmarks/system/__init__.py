"""Start-up, files and scale."""
