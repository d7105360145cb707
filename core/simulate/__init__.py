"""The simulation methods and the parts that they share: arrays in, arrays out."""
