"""Numbers derived from a solution and the predictions."""
