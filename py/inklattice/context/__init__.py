"""The language models of Japanese and Chinese."""
