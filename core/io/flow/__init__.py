"""The layers that a flow model is made from: boundaries, wells and observed heads."""
