"""Readers and writers, one module a format. Internal: the formats are stable, this code is not."""

__all__: list[str] = []
