"""A finished run: what it means in words, its exports, and its file."""
