"""From pixels to tracks. Importing this package loads neither OpenCV nor PyAV."""

__all__: list[str] = []
