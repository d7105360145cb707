"""MODFLOW 6: its input and its results, and runs of the program."""
