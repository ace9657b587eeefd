"""What the groups are like, from the cells of the table and the group of each row."""
