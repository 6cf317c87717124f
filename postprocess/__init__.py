"""Moments from curves, comparisons, plots, 3D views and reports."""

if __name__ == "postprocess":  # the released name, found through a checkout's root
    from endplate._released import forward

    forward(__name__)
