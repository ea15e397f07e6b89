"""Seeded movies with exact labels.

Lengths are in block sizes: x runs right, y up from the table, z towards the camera.
"""
