"""From a joint to a mesh of bricks."""
