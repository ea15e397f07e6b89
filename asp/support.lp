% SUPPORT: things stand on the table or on each other, or lie in containers.

% above(A, B, Scene): A is where it would be if it stood on B: the outlines meet, and its foot is
% well above that of B. If the table has an outline, B may be the table.
#defined above/3.
% squarely_above(A, B, Scene): and they share most of the narrower width, or their edges are flush.
#defined squarely_above/3.
% within(A, B, Scene): the middle or the foot of A is in the outline of B, which is larger. It is
% measured where A or B has cues of its own, or the view is edge on.
#defined within/3.
% container(B, Scene): B looks hollow.
#defined container/2.
% side_on(Scene): the table is seen edge on, so outlines touch just where the things do.
#defined side_on/1.

% thing(A, Scene): an object that is neither an agent nor the table.
thing(A, Scene) :- object(A, Scene), not agent(A), A != table.

% The table holds itself up. If it has no outline, it may be under anything.
grounded(table, Scene) :- object(table, Scene).
grounded(table, Scene) :- rests_on(_, table, Scene).
above(A, table, Scene) :- thing(A, Scene), not object(table, Scene).

% Seen from above, what lies on a plate is not higher in the picture than the plate.
above(A, B, Scene) :- within(A, B, Scene), not side_on(Scene).
% Seen edge on, what is within a thing, clear of the table and of every agent, may lie in it.
above(A, B, Scene) :- within(A, B, Scene), side_on(Scene), not meets(A, table, Scene),
                      not meets(Agent, A, Scene) : agent(Agent).
squarely_above(A, B, Scene) :- within(A, B, Scene), container(B, Scene), not cued(A, Scene).

% stands(A, Scene): A rests on something. atop(A, Scene): on a thing. inside(A, B, Scene): in the
% container B.
stands(A, Scene) :- rests_on(A, _, Scene).
atop(A, Scene) :- rests_on(A, B, Scene), B != table.
inside(A, B, Scene) :- rests_on(A, B, Scene), within(A, B, Scene), container(B, Scene).
#show inside/3.

% A stack is on one layer. The table reaches through all layers, and so belongs to none.
same_layer(A, B, Scene) :- rests_on(A, B, Scene), B != table.
neighbours(A, B, Scene) :- above(A, B, Scene).
neighbours(B, A, Scene) :- above(A, B, Scene).
:- same_layer(table, _, Scene).
:- same_layer(A, B, Scene), touches(A, B, Scene), above(A, B, Scene), not rests_on(A, B, Scene),
   not between(A, B, Scene).

% between(A, C, Scene): a third thing parts A from C, although flat things may let them overlap.
between(A, C, Scene) :- above(A, B, Scene), above(B, C, Scene), C != table, not side_on(Scene).
:- rests_on(A, C, Scene), between(A, C, Scene), above(A, B, Scene), rests_on(B, C, Scene).

% piled(A, B, Scene): they are in one pile. Seen at an angle, the things in a pile overlap.
piled(A, B, Scene) :- rests_on(A, B, Scene), B != table.
piled(B, A, Scene) :- piled(A, B, Scene).
piled(A, C, Scene) :- piled(A, B, Scene), neighbours(B, C, Scene), piled(B, C, Scene), A != C,
                      not side_on(Scene).
foreshortened(A, B, Scene) :- piled(A, B, Scene).

% rough(A, Scene): its outline is too unsure to show a joint, or that a thing bridges two supports.
rough(A, Scene) :- cued(A, Scene), not sharp(A, Scene).
:- rests_on(A, B, Scene), rests_on(A, Other, Scene), B != Other, rough(B, Scene).

% Only a view from the side can show that a thing leans from the table onto another.
:- rests_on(A, table, Scene), atop(A, Scene), not side_on(Scene).

% joinable(A, B, Scene): things may be fastened where they meet. The parts of a hinge overlap
% because one is behind the other, so neither stands on the other.
joinable(A, B, Scene) :- meets(A, B, Scene), not agent(A), not agent(B),
                         not rough(A, Scene), not rough(B, Scene).
:- revolute(A, B, Scene), overlaps(A, B, Scene), rests_on(A, B, Scene).

% rested_on(A, B, Scene): A rested on B in the scene before, and nothing under A has since come
% into view or left it. veiled(A, Scene): something has, which may have been there all along.
rested_on(A, B, Later) :- rests_on(A, B, Scene), next(Scene, Later), not veiled(A, Later).
rested_on(A, B, Scene) :- earlier(rests_on(A, B), Scene).
veiled(A, Later) :- next(Scene, Later), above(A, B, Later), thing(B, Later), not object(B, Scene).
veiled(A, Later) :- next(Scene, Later), above(A, B, Scene), thing(B, Scene), not object(B, Later).

% Supports last. What slides along the table until it seems to be on a thing is behind it.
:~ rested_on(A, B, Scene), thing(A, Scene), not rests_on(A, B, Scene),
   priority(continuity, Level). [1@Level, A, Scene, lost]
:~ rested_on(A, _, Scene), rests_on(A, B, Scene), not rested_on(A, B, Scene),
   priority(continuity, Level). [1@Level, A, Scene, gained]
:~ rested_on(A, table, Scene), stands(A, Scene), not rests_on(A, table, Scene),
   priority(climbing, Level). [1@Level, A, Scene]
:~ rested_on(A, _, Scene), rests_on(A, table, Scene), not rested_on(A, table, Scene),
   priority(climbing, Level). [1@Level, A, Scene]

% on_thing(A, Odds, Scene): the cue, and more for each sharp outline that A is squarely above.
on_thing(A, Odds + Count * Weight, Scene) :- looks_on_thing(A, Odds, Scene), not side_on(Scene),
    Count = #count { B : sharp(A, Scene), squarely_above(A, B, Scene), sharp(B, Scene) },
    weight(stacked, Weight).

% A thing is on the kind of support that it looks to be on, and in a container before its contents.
:~ on_thing(A, Odds, Scene), Odds > 0, not airborne(A, Scene), not atop(A, Scene),
   priority(support, Level). [Odds@Level, A, Scene]
:~ on_thing(A, Odds, Scene), Odds < 0, atop(A, Scene),
   priority(support, Level). [-Odds@Level, A, Scene]
:~ within(A, B, Scene), container(B, Scene), on_thing(A, Odds, Scene), Odds > 0,
   stands(A, Scene), not inside(A, _, Scene), priority(seating, Level). [1@Level, A, Scene, inside]

% With no cue, what is squarely above a thing stands on it, and what is off to one side is behind.
:~ rests_on(A, table, Scene), squarely_above(A, _, Scene), not side_on(Scene),
   priority(footing, Level). [1@Level, A, Scene, misplaced]
:~ atop(A, Scene), not squarely_above(A, _, Scene), not side_on(Scene),
   priority(footing, Level). [1@Level, A, Scene, misplaced]
:~ state(A, resting, Scene), above(A, _, Scene), not stands(A, Scene),
   priority(footing, Level). [2@Level, A, Scene, unfooted]

% flush(A, B, Scene): A is plainly in touch with the top of B.
flush(A, B, Scene) :- above(A, B, Scene), side_on(Scene).
flush(A, B, Scene) :- squarely_above(A, B, Scene), not rough(A, Scene),
                      touches(A, C, Scene) : above(A, C, Scene), thing(C, Scene).

% Such things bear on each other. Of those that overlap at an angle, assume so only as needed.
:~ flush(A, B, Scene), not rests_on(A, B, Scene),
   priority(layers, Level). [1@Level, A, B, Scene, unrested]
:~ side_on(Scene), touches(A, B, Scene), thing(A, Scene), thing(B, Scene), A < B,
   not same_layer(A, B, Scene), priority(layers, Level). [1@Level, A, B, Scene, parted]
:~ rests_on(A, B, Scene), not flush(A, B, Scene),
   priority(economy, Level). [1@Level, A, B, Scene, rests]
:~ not side_on(Scene), same_layer(A, B, Scene), A < B, not piled(A, B, Scene),
   priority(layers, Level). [1@Level, A, B, Scene, shared]
