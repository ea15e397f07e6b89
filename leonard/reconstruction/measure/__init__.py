"""From tracks to facts."""
