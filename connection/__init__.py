"""The joint: its parts, steel and bolt tables, units, and the reading and checking of files."""

if __name__ == "connection":  # the released name, found through a checkout's root
    from endplate._released import forward

    forward(__name__)
