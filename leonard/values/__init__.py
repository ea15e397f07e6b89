"""The plain values that pass from stage to stage."""
