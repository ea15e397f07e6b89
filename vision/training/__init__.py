"""Fits the heads that ship with vision. It is not in the wheel."""
