"""BACOK+ with effort="thorough": ants that keep different solutions and combine them."""
