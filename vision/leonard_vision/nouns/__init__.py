"""Nouns for tracked things, from a pretrained image-text model."""
