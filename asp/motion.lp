% MOTION: what the path of a thing says about how it was moved.
%
% A trip takes a thing from one place where it was left alone to the next, pauses included.
% Its height is measured from the straight line between those places.

% at_rest(A, Scene): A is at, or within a third of its size of, a place where it keeps still.
#defined at_rest/2.
% travels(A, Scene): A is on a trip.
#defined travels/2.
% peak(A, Percent, Scene): the greatest height of this trip.
#defined peak/3.
% distance(A, Percent, Scene): how far apart the ends of this trip are.
#defined distance/3.
% high(A, Scene): A is in the highest part of its trip.
#defined high/2.
% low(A, Scene): A is on a trip, with next to no height.
#defined low/2.
% loose(A, Scene): A moves fast, and no agent goes with it.
#defined loose/2.
% hidden(A, Scene): the outline of A is inferred, not seen. It is here for your own rules.

% lifted(A, Scene): the trip goes through the air. Sliding away from the camera also rises in the
% picture, but then the path is straight, or the agent comes from behind.
lifted(A, Scene) :- peak(A, Peak, Scene), threshold(lift, Least), Peak >= Least,
                    not shoved(A, Scene).
lifted(A, Scene) :- peak(A, Peak, Scene), threshold(hop, Least), Peak >= Least,
                    not shoved(A, Scene), visits_top(A, Scene).

% visits_top(A, Scene): the trip starts or ends squarely above another thing.
visits_top(A, Scene) :- travels(A, Scene), adjacent(Scene, End), not travels(A, End),
                        squarely_above(A, _, End).
visits_top(A, Scene) :- travels(A, Scene), adjacent(Scene, Other), visits_top(A, Other).

% falling(A, Scene): nothing holds A. It is excused from stability by being grounded, which is the
% paper's only way to say that nothing in the scene supports it.
{ falling(A, Scene) } :- loose(A, Scene).
grounded(A, Scene) :- falling(A, Scene).
:- falling(A, Scene), joined(A, _, Scene).
:- falling(A, Scene), rests_on(A, _, Scene).
#show falling/2.

% What was lifted is off the table at the top of its path.
:~ lifted(A, Scene), high(A, Scene), rests_on(A, table, Scene),
   priority(evidence, Level). [1@Level, A, Scene, lifted]

% What leaves the agent behind is not held, and is falling unless it stays on its support.
:~ loose(A, Scene), held(A, Scene), priority(evidence, Level). [1@Level, A, Scene, loose]
:~ loose(A, Scene), not falling(A, Scene), priority(footing, Level). [1@Level, A, Scene, loose]

% Things that move apart are not rigidly joined.
:~ rigid(A, B, Scene), travels(A, Scene), thing(B, Scene), not travels(B, Scene),
   priority(evidence, Level). [1@Level, A, B, Scene, apart]
