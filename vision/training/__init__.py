"""Fits the heads that ship with vision. It is not in the wheel."""

import os

# Clips and folds run side by side instead. This must be set before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
