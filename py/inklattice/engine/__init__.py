"""The language-independent engine: lines, lattice, search and incremental reading."""
