"""The FE model and every method, set beside tables of physical tests."""
