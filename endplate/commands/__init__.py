"""The command line, one module a command. Each has a function named after it."""
