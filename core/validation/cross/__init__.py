"""Cross-validation (Juda, Renard and Straubhaar 2020): hide some data, simulate, and score the hidden ones."""
