"""AISC Design Guides 4, 16 and 39, and AISC 358. They share their yield-line parameters."""
