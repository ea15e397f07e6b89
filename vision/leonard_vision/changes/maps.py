"""The network's outputs: a map of each for every key frame."""

OUTPUTS = 11
LEAVES, ARRIVES, PUSHED = HEAT = range(3)
"""Log odds that such a change is centred here and now. What is dropped counts as arriving."""
ON_THING, IN_CONTAINER, FALLS = range(3, 6)
"""Log odds, given a change."""
OFFSET, LOG_SIDES = slice(6, 8), slice(8, 10)
"""The thing's box in patches: from the middle of this patch to its middle, and its sides."""
PRESENT = 10
"""Log odds that the thing of a change nearby is at this place now."""
