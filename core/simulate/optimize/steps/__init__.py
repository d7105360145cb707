"""The compiled steps of one iteration, and the arrays that they work on."""
