"""The recipes for Chinese characters and kana."""
