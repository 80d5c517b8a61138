"""A whole page: its lines, their order, and the reading of them."""
