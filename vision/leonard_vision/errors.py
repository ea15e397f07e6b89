"""What vision raises."""


class VisionError(Exception):
    """A movie, or a hint about it, cannot be used. The message gives the cause, not the file."""
