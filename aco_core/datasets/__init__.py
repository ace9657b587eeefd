"""The built-in sets: generated, shipped or downloaded."""
