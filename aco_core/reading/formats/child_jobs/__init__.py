"""Jobs for a process of their own. Each has a `run` that takes a file and yields messages."""
