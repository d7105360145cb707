"""Tables of samples, in text files, workbooks and layers."""
