"""The tools that prepare a site's data, and pass its realizations on."""
