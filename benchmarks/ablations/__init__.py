"""What each mechanism buys: the figures with that one turned off."""
