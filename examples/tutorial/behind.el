import "default".

primitive behind(x, y).   # from behind.lp

verb put_behind(w, x, y) "{w} put {x} behind {y}" :=
    some z: (put_down(w, x, z) and sometime behind(x, y)).
