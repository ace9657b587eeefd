"""A table as values: its cells, where they lay in the file, and what the file says of them."""
