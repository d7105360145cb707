"""What the two optimization methods share: a pyramid of scales, its search and its update."""
