"""The folder that `aco-cluster site` writes: building it, and the pages that run in it."""
