"""Training and evaluation of the models. Needs the `train` extra; the page never loads it."""
