"""Newton's method, and the load steps that take a model to its limit."""
