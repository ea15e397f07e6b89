"""Proofs of the laws of the interval algebra."""
