"""A study's results as a table, statistics, a fitted equation, charts and a report."""
