"""Page analysis: a network says what each stroke is, and which strokes belong together."""
