"""Tables, their preparation for clustering, and the catalogue of built-in sets."""
