"""Load paths: the states of a frame as its loads grow."""
