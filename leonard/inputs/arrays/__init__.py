"""Inputs that are arrays and data frames, not files. Errors name the argument at fault."""
