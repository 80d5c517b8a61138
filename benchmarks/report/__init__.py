"""The sections of docs/results.md, which `benchmarks/results.py` puts together."""
