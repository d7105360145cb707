"""The one exception that a user's input can cause."""


class TerraquiltError(ValueError):
    """A problem that the user can mend. The message names the input, the cause and the remedy."""
