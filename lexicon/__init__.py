"""The verbs, as event-logic files."""
