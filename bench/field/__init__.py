"""The field set: public clips with model-labelled events, and the measure of accuracy on them."""

import os

# Clips run side by side instead. This must be set before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
