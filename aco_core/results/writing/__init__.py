"""Tables as CSV and xlsx in which every cell is what it was, and text stays text."""
