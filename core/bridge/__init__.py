"""Jobs that only the plugin asks of the engine. They are no tools, and no public interface."""
