"""The orders in which patches are laid: in rows, or from a fill front."""
