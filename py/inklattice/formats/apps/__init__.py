"""Readers that the notebook downloads on first use. Only these may import pypdf."""
