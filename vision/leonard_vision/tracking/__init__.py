"""Things from one rest to the next, seen or hidden."""
