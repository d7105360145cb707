"""The shipped models, and the steps that exist only for them."""
