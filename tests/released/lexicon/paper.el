# The seven verbs of Figure 10 in J. M. Siskind, JAIR 15 (2001), 31-90.

primitive supported(x).                # x is not grounded
primitive supports(x, y).              # y would fall without x
primitive contacts(x, y) symmetric.    # they touch, on one layer
primitive attached(x, y) symmetric.    # a joint holds them together

# In these three, x is the agent, y is what it handles, and z is the source or destination.

# What holds both before and after y changes hands.
let undisturbed(x, y, z) :=
    never supported(x) and never attached(y, z)
    and never supports(y, x) and never supports(y, z)
    and never supports(x, z) and never supports(z, x).

let resting(x, y, z) :=
    never attached(x, y) and never supports(x, y) and supports(z, y) and undisturbed(x, y, z).

let held(x, y, z) :=
    attached(x, y) and supports(x, y) and never supports(z, y) and undisturbed(x, y, z).

# The middle phase allows for the paper's theory, which may hang all three from any one of them
# while the hand grasps a block that has not yet left its source.
verb pick_up(x, y, z) "{x} picked {y} up off {z}" :=
    x != y and z != x and z != y and supported(y) and never attached(x, z)
    and (resting(x, y, z) ; attached(x, y) or attached(y, z) ; held(x, y, z)).

verb put_down(x, y, z) "{x} put {y} down on {z}" :=
    x != y and z != x and z != y and supported(y) and never attached(x, z)
    and (held(x, y, z) ; attached(x, y) or attached(y, z) ; resting(x, y, z)).

verb stack(w, x, y, z) "{w} stacked {x} on {y}, which is on {z}" :=
    z != w and z != x and z != y
    and put_down(w, x, y) and supports(z, y) and not attached(z, y).

verb unstack(w, x, y, z) "{w} unstacked {x} from {y}, which is on {z}" :=
    z != w and z != x and z != y
    and pick_up(w, x, y) and supports(z, y) and not attached(z, y).

verb move(w, x, y, z) "{w} moved {x} from {y} to {z}" :=
    y != z and (pick_up(w, x, y) ; put_down(w, x, z)).

verb assemble(w, x, y, z) "{w} assembled a tower of {x} on {y} on {z}" :=
    put_down(w, y, z) and{<} stack(w, x, y, z).

# The figure prints pick_up(x, y, z) here. The paper's text and results need w as the agent.
verb disassemble(w, x, y, z) "{w} disassembled the tower of {x} on {y} on {z}" :=
    unstack(w, x, y, z) and{<} pick_up(w, y, z).
