"""The `terraquilt` command. It parses the options that the definitions list, and knows no tool by name."""
