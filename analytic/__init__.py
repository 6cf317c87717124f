"""Published hand methods, one module each."""

if __name__ == "analytic":  # the released name, found through a checkout's root
    from endplate._released import forward

    forward(__name__)
