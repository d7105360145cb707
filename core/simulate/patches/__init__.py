"""The engine that pastes patches of the training image: quilting, FPSIM and gap filling share it."""
