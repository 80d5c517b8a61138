"""Language models: estimating, mixing, pruning and packing them."""
