"""Model reconstruction: from tracks, by the theory in ASP, to primitive occurrences."""

from leonard.reconstruction.reconstruction import Reconstruction, load_theory, reconstruct
from leonard.reconstruction.solve.theory import Theory

__all__ = ["Reconstruction", "Theory", "load_theory", "reconstruct"]
