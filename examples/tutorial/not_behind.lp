% Nothing that lines up with the top of a thing is on the table behind it.
:- squarely_above(A, _, Scene), rests_on(A, table, Scene).
