"""One reader for each format of labelled ink. `corpus.read_corpus` chooses among them."""
