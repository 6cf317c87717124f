"""Published hand methods, one module each."""
