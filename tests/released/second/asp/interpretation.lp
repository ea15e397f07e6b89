% INTERPRETATION: what cannot be seen, and so has to be chosen (Section 2 of the paper).

% grounded(A, Scene): something unseen holds A in place.
{ grounded(A, Scene) } :- object(A, Scene).

% rigid(A, B, Scene): a joint fixes the position and the orientation of A relative to B.
% revolute(A, B, Scene): a joint fixes the position, and lets them turn.
{ rigid(A, B, Scene); revolute(A, B, Scene) } 1 :- joinable(A, B, Scene), A < B.
rigid(B, A, Scene) :- rigid(A, B, Scene).
revolute(B, A, Scene) :- revolute(A, B, Scene).

% joined(A, B, Scene): there is a joint of either kind.
joined(A, B, Scene) :- rigid(A, B, Scene).
joined(A, B, Scene) :- revolute(A, B, Scene).

% same_layer(A, B, Scene): A and B are equally far from the camera, so if they touch they can push
% on each other. Only that matters, so layers grow from pairs that touch.
{ same_layer(A, B, Scene) } :- touches(A, B, Scene), A < B.

% Every shown atom whose arguments are objects and then a scene, but for these four, becomes a
% primitive that the lexicon can use.
#show grounded/2.
#show rigid/3.
#show revolute/3.
#show same_layer/3.
