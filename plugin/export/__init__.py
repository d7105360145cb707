"""Give the engine the layers as the user sees them."""
