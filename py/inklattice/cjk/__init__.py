"""The parts that read Japanese and Chinese lines."""
