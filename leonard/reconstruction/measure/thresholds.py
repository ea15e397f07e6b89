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

SETTLED_FOR = 0.5
"""Seconds. A thing that stays put for so long is settled, even a little off its place."""

MOMENT = 0.3
"""Seconds. A shorter rest is none if the thing goes on in the way that it came."""

STRAIGHT = 1.2
"""Path over distance. A drift this straight is a creep, and not noise."""

SAME_AREA = 0.1
"""Of its area. An outline that changes by less while its centre shifts has turned."""

# Paths

VERGE = 0.15
"""Sizes. A thing this close to a stop may yet, or already, be on its support."""

LEAD, LONGEST_LEAD = 0.2, 1.2
"""Seconds by which a grasp comes before the lift, and a release after the touch."""

LEAD_SHARE, LEAD_WAY = 0.4, 1.5
"""Of the time that a size takes, over so many next to a stop. What moves slowly grasps slowly."""

FLAT = 0.8
"""Sizes. The least that a thing's height counts for, so that a plank's jitter is no lift."""

BEND = 0.3
"""Sizes. A path that strays further from a straight line has a corner."""

DIP_WINDOW = 10.0
"""Seconds, either way from a stop, in which the path may climb. Robots are slow."""

# Agents

NEAR = 0.6
"""Sizes. Fingers are often missing from an agent's outline, so it may hold across this gap."""

FAR = 2.0
"""Sizes. No outline is wrong by this much, so wider gaps are not told apart."""

GONE, GONE_FOR = 0.5, 0.5
"""Sizes and seconds. An agent unseen for so long has withdrawn at least so far."""

PROD = 1.0
"""Sizes. The tip of a finger or rod that pushes a thing away shows no further below it."""

WITHDRAWN_FOR = 0.1
"""Seconds for which a gap must last to count towards a clearance."""

STRIDE = 0.1
"""Seconds, either way, over which the motions of an agent and a thing are compared."""

# Falls

FALL_WINDOW = 0.35
"""Seconds. A thing that is let go over a table has fallen within this time."""

LANDING = 1.5
"""Seconds for which it may then bounce and roll."""

BLURRED = 0.35
"""Seconds for which a fall may blur a thing out of sight. After longer, its path is a guess."""

SPURT = 2.0
"""Times its speed before it was let go. A falling thing soon goes faster than this."""

BRAKING = 0.25
"""Seconds. What takes longer over the second half of its way down may be being set down."""

FALL_DISTANCE = 0.4
"""Sizes. A shorter fall cannot be told from being set down."""

TUMBLE = 3.0
"""Sizes a second, at the fastest. Even what rolls off another thing goes faster."""

PLUNGE = 8.0
"""Sizes a second. A block in free fall is faster after one size; a careful hand is not."""

SLOW_MOTION = 4
"""Times slower that a fall may be shown, if it is straight down from an agent in plain view."""

PARTED = 0.3
"""Sizes by which the gap to an agent widens when a thing falls from it."""

SLIP, UNSTIRRED = 0.6, 0.15
"""Sizes, and a share of them. What sinks so far by an agent that moves so little has left it."""

LEFT_BEHIND = 0.35
"""Of a thing's way. An agent that covers less is not going with it."""

# Stacks

REACH = 0.15
"""Sizes. The widest gap between a thing and what it stands on, as shadows may cause."""

SUNK = 0.4
"""Heights. Seen edge on, a thing overlaps what it stands on by no more than this."""

FOOT_RISE = 0.3
"""Heights. From above at an angle, a stacked cube is still this much higher than the one below."""

SHARED_WIDTH = 0.2
"""Of the narrower width. Less is a corner that is passed, not a top that is stood on."""

SQUARELY = 0.65
"""Of the narrower width. People and robots stack things at least so squarely."""

SQUARE_FOOT_RISE = 0.15
"""Heights. From steeply above, a cube that is squarely stacked all but covers the one below."""

DRIFT = 0.1
"""Sizes. Stability is checked again each time that linked bodies shift by this much."""

# Cues

SUREST = 5.0
"""Log odds. No cue counts for more."""

UNLIKELY = -3.0
"""Log odds. A lift or a landing that is less likely is not offered to the theory."""

MAYBE = -1.0
"""Log odds. A likelier one that the theory does not take gets a warning."""

PEAKS_APART, WIDEST_PEAK = 0.6, 0.5
"""Seconds between two moments that may be lifts, and either way from one that it may span."""

PEAK_DEPTH = 0.4
"""Log odds. A moment that is within this of a peak is at least two thirds as likely."""

AT_EDGE = 0.5
"""Sizes. What appears or vanishes this near the picture's edge has crossed it."""

ROOMY = 1.2
"""Sizes. A smaller thing has no room for another within its outline, unless it looks hollow."""
