"""One module for each format: from bytes to a grid of cells that keep their type."""
