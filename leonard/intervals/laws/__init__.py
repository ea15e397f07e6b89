"""Proofs of the laws of the interval algebra, by running the engine's rules on sympy symbols.

The names in `__all__` are public. The modules are internal.
"""

from leonard.intervals.laws.catalogue import report_laws
from leonard.intervals.laws.claims import Verdict
from leonard.intervals.laws.own import check_intervals, check_spans
from leonard.intervals.laws.relations import composition_table

__all__ = ["Verdict", "check_intervals", "check_spans", "composition_table", "report_laws"]
