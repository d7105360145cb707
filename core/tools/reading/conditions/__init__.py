"""Read what steers a simulation beside its hard data: bounds, bodies, the study area, zones and shares."""
