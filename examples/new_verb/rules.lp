% hovers(A, B, Scene): A is held still in the air, straight over B.
hovers(A, B, Scene) :- held(A, Scene), not stands(A, Scene), overhead(A, Scene),
                       pixel_centre(A, X, Y, Scene), pixel_centre(B, UnderX, UnderY, Scene),
                       pixel_size(B, Width, _, Scene), placed(B, Scene),
                       2 * |X - UnderX| < Width, Y < UnderY.

% To show it is to offer it to the lexicon, as hovers(x, y).
#show hovers/3.
