"""From cells to values. Only text is parsed, and by the same code for every format."""
