"""The Japanese and Chinese character recognisers: templates, synthetic ink and training."""
