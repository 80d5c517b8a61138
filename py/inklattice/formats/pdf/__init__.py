"""PDF with the ink as vectors and its text, invisible, where the ink is."""
