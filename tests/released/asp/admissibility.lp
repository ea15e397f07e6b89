% ADMISSIBILITY: what no interpretation may say.

% Being on the same layer is an equivalence. That each object shares its own layer goes unsaid.
same_layer(B, A, Scene) :- same_layer(A, B, Scene).
same_layer(A, C, Scene) :- same_layer(A, B, Scene), same_layer(B, C, Scene), A != C.

% Substantiality: things on one layer do not pass through each other.
% foreshortened(A, B, Scene): the view explains why their outlines overlap.
#defined foreshortened/3.
:- same_layer(A, B, Scene), overlaps(A, B, Scene), not foreshortened(A, B, Scene).
