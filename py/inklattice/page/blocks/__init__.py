"""Gathers lines and figures into blocks, in reading order. It looks at their places alone."""
