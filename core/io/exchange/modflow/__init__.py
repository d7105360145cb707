"""MODFLOW 6 input, written through FloPy."""
