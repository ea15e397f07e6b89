"""Arms, hands and grippers."""
