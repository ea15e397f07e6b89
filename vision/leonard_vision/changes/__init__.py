"""Where and when a thing leaves its support, arrives on one, falls or is pushed."""
