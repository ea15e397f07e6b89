primitive supports(x, y).

# The two places are no arguments of the event. `x < y` reports a swap once, and not again with the
# things the other way round.
verb swap(x, y) "{x} and {y} changed places" :=
    x < y and some a, b: (
        a != b and not agent(a) and not agent(b)
        and (supports(a, x) and supports(b, y) ;{10s} supports(b, x) and supports(a, y))).
