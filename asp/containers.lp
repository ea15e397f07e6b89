% CONTAINERS: a thing may lie in another, which then bears it and may hide it.

% within(A, B, Scene): the middle or the foot of A is in the outline of B, which is larger. It is
% measured where A or B has cues, or the view is edge on.
#defined within/3.
% container(B, Scene): B looks hollow.
#defined container/2.

% Seen from above, what lies on a plate is not higher in the picture than the plate.
above(A, B, Scene) :- within(A, B, Scene), not side_on(Scene).
% Seen edge on, what is within a thing, clear of the table and of every agent, may lie in it.
above(A, B, Scene) :- within(A, B, Scene), side_on(Scene), not meets(A, table, Scene),
                      not meets(Agent, A, Scene) : agent(Agent).

% inside(A, B, Scene): A is in the container B.
inside(A, B, Scene) :- rests_on(A, B, Scene), within(A, B, Scene), container(B, Scene).
#show inside/3.

% With no cue to say otherwise, what is within a container is in it and not behind it.
squarely_above(A, B, Scene) :- within(A, B, Scene), container(B, Scene), not cued(A, Scene).

% What looks as if it is on a thing, within a container, is in that and not on its other contents.
:~ within(A, B, Scene), container(B, Scene), looks_on_thing(A, Odds, Scene), Odds > 0,
   stands(A, Scene), not inside(A, _, Scene), priority(seating, Level). [1@Level, A, Scene, inside]

% caught(A, Scene): a plunge has just ended in a container, or on what looks like a plate.
caught(A, Scene) :- within(A, B, Scene), container(B, Scene).
caught(A, Scene) :- looks_on_thing(A, Odds, Scene), Odds > 0.

% To let go just above one is to put down.
alights(A, Scene) :- plunges(A, Way, Scene), next(Scene, Later), not plunges(A, _, Later),
                     caught(A, Later), threshold(toss, Most), Way < Most.
