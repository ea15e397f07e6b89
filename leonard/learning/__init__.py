"""Define a verb from examples. Internal: the command `leonard-asp learn` is what is stable.

After A. Fern, R. Givan and J. M. Siskind, "Specific-to-general learning for temporal events",
JAIR 17 (2002). Labels become examples, examples become sequences of states, those are generalised
into one pattern, and the pattern is pruned against everything else in the same inputs.
"""
