"""Meshes, materials, contact and the solver. Importing the package loads no FE library."""

if __name__ == "fe_models":  # the released name, found through a checkout's root
    from endplate._released import forward

    forward(__name__)
