"""From boreholes to a flow model."""
