"""From facts to models, and from those to primitives."""
