"""How far a partition can be trusted: whether its groups stand apart, and whether they recur."""
