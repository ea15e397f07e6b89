% ADMISSIBILITY: what no interpretation may say.

% neighbours(A, B, Scene): a layer can pass directly from A to B. If a rule of your own puts things
% that are apart on one layer, make them neighbours too.
neighbours(A, B, Scene) :- meets(A, B, Scene).

% Being on the same layer is an equivalence. That each object shares its own layer goes unsaid.
% A layer grows by one neighbour at a time, as a rule over all triples is too large for a crowd.
same_layer(B, A, Scene) :- same_layer(A, B, Scene).
same_layer(A, C, Scene) :- same_layer(A, B, Scene), neighbours(B, C, Scene),
                           same_layer(B, C, Scene), A != C.

% Substantiality: things on one layer do not pass through each other.
% foreshortened(A, B, Scene): the view explains why their outlines overlap.
#defined foreshortened/3.
:- same_layer(A, B, Scene), overlaps(A, B, Scene), not foreshortened(A, B, Scene).
