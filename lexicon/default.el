# The default lexicon: the paper's seven verbs, with its order of arguments, and five more.

# The primitives of the paper's Figure 9.
primitive supported(x).               # something in the scene holds x up
primitive supports(x, y).             # y would fall without x
primitive contacts(x, y) symmetric.   # they touch, and are on one layer
primitive attached(x, y) symmetric.   # a joint, such as a grasp, joins them

# Those that the default theory adds. The seven verbs do without them, if need be.
primitive rests_on(x, y).             # x stands on y, even if something else would hold it too
primitive falling(x).                 # nothing holds x
primitive moves(x, y).                # the agent x takes y somewhere, by grasp or by push
primitive inside(x, y).               # x is in the container y, which also bears it
primitive misses(x).                  # the gripper x closes to grasp, and gets nothing

let bears(z, y) := supports(z, y) or rests_on(y, z).

# y is fastened to something that z holds up, as a magnet is to a fridge on the floor.
let hangs_over(y, z) := some w: (attached(y, w) and supports(w, y) and supports(z, w)).

# The three phases of taking y from z, or of leaving it there.
let stands_free(x, y, z) :=
    bears(z, y) and never attached(x, y) and never attached(y, z) and never hangs_over(y, z).
let carries(x, y, z) :=
    attached(x, y) and supports(x, y) and never supported(x)
    and never attached(y, z) and never rests_on(y, z).
let grasps(x, y, z) := attached(x, y) and never carries(x, y, z).

verb pick_up(x, y, z) "{x} picked {y} up off {z}" step "pick up {y}" :=
    x != z and (
        (stands_free(x, y, z) ; grasps(x, y, z) ; carries(x, y, z))
        or (stands_free(x, y, z) ; carries(x, y, z))).

verb put_down(x, y, z) "{x} put {y} down on {z}" step "put {y|it} on {z}" :=
    x != z and (
        (carries(x, y, z) ; grasps(x, y, z) ; stands_free(x, y, z))
        or (carries(x, y, z) ; stands_free(x, y, z))).

verb put_into(x, y, z) "{x} put {y} into {z}" step "put {y|it} in {z}" :=
    put_down(x, y, z) and ((carries(x, y, z) ; grasps(x, y, z) ; inside(y, z))
                           or (carries(x, y, z) ; inside(y, z))).

verb take_out(x, y, z) "{x} took {y} out of {z}" step "take {y|it} out of {z}" :=
    pick_up(x, y, z) and ((inside(y, z) ; grasps(x, y, z) ; carries(x, y, z))
                          or (inside(y, z) ; carries(x, y, z))).

# To put a thing into a container is not to stack it, nor is to take it out to unstack it.
verb stack(w, x, y, z) "{w} stacked {x} on {y}, which stood on {z}" :=
    z != w and z != x and put_down(w, x, y) and bears(z, y) and never inside(x, y).

verb unstack(w, x, y, z) "{w} unstacked {x} from {y}, which stood on {z}" :=
    z != w and z != x and pick_up(w, x, y) and bears(z, y) and never inside(x, y).

verb move(w, x, y, z) "{w} moved {x} from {y} to {z}" :=
    y != z and (pick_up(w, x, y) ; attached(w, x) ; put_down(w, x, z)).

# The step that moves y must find x off it. So a step pairs with its neighbour alone, not with
# every like step of the movie.
verb assemble(w, x, y, z) "{w} assembled a tower of {x} on {y} on {z}" :=
    (put_down(w, y, z) and never bears(y, x)) ; stack(w, x, y, z).

verb disassemble(w, x, y, z) "{w} disassembled a tower of {x} on {y} on {z}" :=
    unstack(w, x, y, z) ; (pick_up(w, y, z) and never bears(y, x)).

verb drop(x, y) "{x} dropped {y}" step "drop {y|it}" :=
    (attached(x, y) and supported(y) and never supported(x))
    ; (falling(y) and never attached(x, y)).

verb push(x, y) "{x} pushed {y}" step "push {y|it}" :=
    moves(x, y) and supported(y) and never attached(x, y).

verb miss_grasp(x) "{x} missed a grasp" := misses(x).
