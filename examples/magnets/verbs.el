import "default".

primitive sticks(x, y).   # from rules.lp

verb stick(w, x, y) "{w} stuck {x} to {y}" :=
    agent(w) and (
        (attached(w, x) and never sticks(x, y))
        ; (attached(w, x) and sticks(x, y))
        ; (sticks(x, y) and never attached(w, x))).
