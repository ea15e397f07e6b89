"""Exact sets of intervals on dense time: the algebra under event logic.

The names in `__all__`, and those of `leonard.intervals.laws`, are public. The rest is internal.
"""

from leonard.intervals.allen import RELATIONS
from leonard.intervals.sets import IntervalSet
from leonard.intervals.values import Interval, SpanningInterval

__all__ = ["RELATIONS", "Interval", "IntervalSet", "SpanningInterval"]
