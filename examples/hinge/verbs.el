primitive attached(x, y) symmetric.
primitive rests_on(x, y).
primitive hinged(x, y) symmetric.   # from rules.lp

verb swing(w, x, y, z) "{w} swung {x} off {y}, about its hinge on {z}" :=
    w != z and hinged(x, z)
    and ((rests_on(x, y) and never attached(w, x)) ; (attached(w, x) and never rests_on(x, y))).
