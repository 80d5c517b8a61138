"""N-gram tables and lexicons."""
