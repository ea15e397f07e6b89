% hovers(A, B, Scene): A is held still in the air, straight over B.
hovers(A, B, Scene) :- held(A, Scene), not stands(A, Scene), overhead(A, Scene),
                       position(A, X, _, Scene), position(B, Under, _, Scene),
                       placed(B, Scene), |X - Under| < 50.

% To show it is to offer it to the lexicon, as hovers(x, y).
#show hovers/3.
