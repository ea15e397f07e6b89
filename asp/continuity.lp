% CONTINUITY: supports and grasps last until there is evidence of change, both ways in time.

% rested_on(A, B, Scene): A rested on B in the scene before.
rested_on(A, B, Later) :- rests_on(A, B, Scene), next(Scene, Later).
rested_on(A, B, Scene) :- earlier(rests_on(A, B), Scene).

% stays(A, Scene): A was there in the scene before, too.
stays(A, Later) :- thing(A, Scene), next(Scene, Later), thing(A, Later).
stays(A, Scene) :- earlier(rests_on(A, _), Scene), thing(A, Scene).

% gains(A, B, Scene), loses(A, B, Scene): B becomes, or ceases to be, a support of A.
gains(A, B, Scene) :- stays(A, Scene), rests_on(A, B, Scene), not rested_on(A, B, Scene).
loses(A, B, Scene) :- stays(A, Scene), rested_on(A, B, Scene), not rests_on(A, B, Scene).

% So passing in front of a thing is no contact, and a pause in mid-air is not the table.
:~ gains(A, _, Scene), priority(continuity, Level). [1@Level, A, Scene]
:~ loses(A, _, Scene), priority(continuity, Level). [1@Level, A, Scene]

% What slides along the table until it seems to be on a thing is behind it.
:~ loses(A, table, Scene), gains(A, _, Scene), priority(climbing, Level). [1@Level, A, Scene]
:~ gains(A, table, Scene), loses(A, _, Scene), priority(climbing, Level). [1@Level, A, Scene]

% A grasp lasts the whole trip, unless the thing comes loose. So lowering a thing onto a support
% and lifting it again does not put it down.
:~ held(A, Scene), travels(A, Scene), adjacent(Scene, Other), travels(A, Other),
   not held(A, Other), not loose(A, Other), priority(keeping, Level). [1@Level, A, Scene, Other]
