"""The parts that run inside QGIS: the provider, the engine's set-up and launch, and the styling of results."""
