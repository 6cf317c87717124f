"""The component method of EN 1993-1-8:2005."""
