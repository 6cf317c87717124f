"""Results on disk: writing them, and reading them back."""
