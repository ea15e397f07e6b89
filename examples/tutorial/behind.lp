% behind(A, B, Scene): A looks as if it were on B, but it is on the table.
behind(A, B, Scene) :- above(A, B, Scene), thing(B, Scene), rests_on(A, table, Scene).
#show behind/3.
