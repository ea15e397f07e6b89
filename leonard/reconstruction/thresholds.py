"""The constants of measurement. A size is the square root of an object's usual area."""

# Outlines

TOLERANCE = 0.06
"""Sizes. The gap or overlap that counts as touching, where the tracks do not say."""

LEAST_TOLERANCE = 1.5
"""Pixels. An outline traced from a mask is no better than this."""

DROPOUT = 0.35
"""Seconds. An object that is unseen for no longer is taken to have been there."""

FLICKER = 5 / 30
"""Seconds. The window of the majority filter: five frames at 30 a second (footnote 3)."""

# Rest

CALM_WINDOW = 0.1
"""Seconds, either way, over which stillness is judged."""

CALM = 0.08
"""Sizes. The most that a still thing seems to move in that window."""

PLACE = 1 / 3
"""Sizes. Jitter and nudges below this leave a thing in its place."""

SETTLED = 0.07
"""Sizes. A thing this close to its place has not yet set off, or has arrived."""

STRAIGHT = 1.2
"""Path over distance. A drift this straight is a creep, and not noise."""

# Trips

LOW = 0.15
"""Heights. A thing no higher than this may be on its support."""

HIGH = 0.5
"""Heights. From here up a thing is in the high part of its trip, whatever the peak."""

HIGH_SHARE = 0.75
"""Of the peak. The high part of a trip that does not get so far."""

FLAT = 0.8
"""Sizes. The least that a thing's height counts for, so that a plank's jitter is no lift."""

DIP = 0.5
"""Heights. A rest that ends a shot is a place if the thing came down to it by this much."""

# Agents

NEAR = 0.6
"""Sizes. Fingers are often missing from an agent's outline, so it may hold across this gap."""

WITHDRAWN = 0.3
"""Sizes. An agent has let go when the gap is this much wider than while it moved the thing."""

WITHDRAWN_FOR = 0.1
"""Seconds for which it must be so."""

STRIDE = 0.1
"""Seconds, either way, over which the motions of an agent and a thing are compared."""

FALL_WINDOW = 0.7
"""Seconds. A thing that is let go over a table has landed and tumbled within this time."""

FALL_DISTANCE = 0.6
"""Sizes. A shorter fall cannot be told from being set down."""

FALL_SPEED = 3.0
"""Sizes a second, at the fastest. Anything that falls for half its size is far faster."""

LEFT_BEHIND = 0.35
"""Of a thing's way. An agent that covers less is not going with it."""

# Stacks

REACH = 0.15
"""Sizes. The widest gap between a thing and what it stands on, as shadows may cause."""

FOOT_RISE = 0.3
"""Heights. From above at an angle, a stacked cube is still this much higher than the one below."""

SHARED_WIDTH = 0.2
"""Of the narrower width. Less is a corner that is passed, not a top that is stood on."""

SQUARELY = 0.35
"""Of the wider width. The most that two middles differ when one is squarely above the other."""

DRIFT = 0.1
"""Sizes. Stability is checked again each time that linked bodies shift by this much."""
