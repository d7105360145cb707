"""What a survey of holes or points shows by itself: its variogram, its trend and its noise."""
