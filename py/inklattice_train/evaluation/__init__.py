"""Measures the engine on labelled ink. `inklattice evaluate` needs no training library."""
