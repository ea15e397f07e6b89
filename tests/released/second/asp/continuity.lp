% CONTINUITY: supports last until there is evidence of change, both ways in time.

% rested_on(A, B, Scene): A rested on B in the scene before.
rested_on(A, B, Later) :- rests_on(A, B, Scene), next(Scene, Later).
rested_on(A, B, Scene) :- earlier(rests_on(A, B), Scene).

% unveiled(A, Scene): what is under A has just come into view, and may have been there all along.
unveiled(A, Later) :- next(Scene, Later), above(A, B, Later), still(B, Later), not object(B, Scene).
% veiled(A, Scene): it has just gone out of view.
veiled(A, Later) :- next(Scene, Later), above(A, B, Scene), still(B, Scene), not object(B, Later).

% stays(A, Scene): A and what is under it were there in the scene before, too.
stays(A, Later) :- thing(A, Scene), next(Scene, Later), thing(A, Later),
                   not unveiled(A, Later), not veiled(A, Later).
stays(A, Scene) :- earlier(rests_on(A, _), Scene), thing(A, Scene).

% gains(A, B, Scene), loses(A, B, Scene): B becomes, or ceases to be, a support of A.
gains(A, B, Scene) :- stays(A, Scene), rests_on(A, B, Scene), not rested_on(A, B, Scene).
loses(A, B, Scene) :- stays(A, Scene), rested_on(A, B, Scene), not rests_on(A, B, Scene).

% So a thing does not come to stand on what is put in front of it.
:~ gains(A, _, Scene), priority(continuity, Level). [1@Level, A, Scene]
:~ loses(A, _, Scene), priority(continuity, Level). [1@Level, A, Scene]

% What slides along the table until it seems to be on a thing is behind it.
:~ loses(A, table, Scene), gains(A, _, Scene), priority(climbing, Level). [1@Level, A, Scene]
:~ gains(A, table, Scene), loses(A, _, Scene), priority(climbing, Level). [1@Level, A, Scene]
