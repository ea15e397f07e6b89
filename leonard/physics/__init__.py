"""What would fall: contacts between outlines, and stability as a linear program. Internal."""
