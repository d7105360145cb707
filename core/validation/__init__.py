"""Whether realizations can be trusted: against their image, and against data that they did not see."""
