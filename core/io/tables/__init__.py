"""Tables, in text files, workbooks and layers, and what their fields mean."""
