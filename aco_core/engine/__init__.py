"""The colony and its algorithms. Knows nothing of files or browsers."""
