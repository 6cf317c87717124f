"""The joint: its parts, steel and bolt tables, units, and the reading and checking of files."""
