"""The first answer: from a table to its groups, with every choice made unless it is given."""
