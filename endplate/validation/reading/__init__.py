"""Tables of physical tests, read as specimens."""
