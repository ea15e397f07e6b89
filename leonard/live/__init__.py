"""Say what happens in a stream, as it happens."""
