"""The `terraquilt` command: one module a tool, which reads, computes and writes."""
