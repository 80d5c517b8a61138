"""The page analysis network, and the composed pages that it learns from."""
