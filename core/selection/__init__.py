"""Training image selection: which of several images fits the samples, and how sure that is."""
