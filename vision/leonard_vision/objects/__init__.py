"""Things at rest: their outlines, supports and names."""
