"""Published specimens, validation statistics and timing."""
