primitive attached(x, y) symmetric.
primitive rests_on(x, y).
primitive hovers(x, y).     # from rules.lp

verb aim(x, y, z) "{x} aimed {y} at {z} before setting it down" :=
    (attached(x, y) and hovers(y, z)) ; (attached(x, y) and never hovers(y, z)) ; rests_on(y, z).
