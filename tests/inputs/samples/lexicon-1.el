# Files in this folder are as released versions wrote and read them. Add to them; never edit them.
primitive supports(x, y).
primitive attached(x, y) symmetric.
primitive lit.

let carries(x, y) := attached(x, y) and supports(x, y).

verb lift(x, y, z) "{x} lifted {y} off {z}" :=
    x != z and (supports(z, y) ; carries(x, y) and never supports(z, y)).

verb after_rest(y) :=
    (supports("green", y) ; (supports("hand", y) ∨ carries("hand", y)))
    ∧ sometime{<,m,o,s,d,f,=,si,di,fi,oi,mi,>} lit and not y = "table".
