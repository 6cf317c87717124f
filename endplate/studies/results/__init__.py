"""A study's results as a table, statistics and a fitted equation."""
