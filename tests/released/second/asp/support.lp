% SUPPORT: things stand on the table or on each other.

% above(A, B, Scene): A is where it would be if it stood on B: the outlines meet, and its foot is
% well above that of B. If the table has an outline, B may be the table.
#defined above/3.
% squarely_above(A, B, Scene): and they share most of the narrower width, or their edges are flush.
#defined squarely_above/3.
% side_on(Scene): the table is seen edge on, so outlines touch just where the things do.
#defined side_on/1.

% thing(A, Scene): an object that is neither an agent nor the table.
thing(A, Scene) :- object(A, Scene), not agent(A), A != table.

% The table holds itself up. If it has no outline, it may be under anything.
grounded(table, Scene) :- object(table, Scene).
grounded(table, Scene) :- rests_on(_, table, Scene).
above(A, table, Scene) :- thing(A, Scene), not object(table, Scene).

% rests_on(A, B, Scene): A stands on the top of B, and not merely behind it.
{ rests_on(A, B, Scene) } :- above(A, B, Scene).
#show rests_on/3.

% stands(A, Scene): A rests on something.
stands(A, Scene) :- rests_on(A, _, Scene).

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

% joinable(A, B, Scene): things may be fastened where they meet. For grasps, see agents.lp.
joinable(A, B, Scene) :- meets(A, B, Scene), not agent(A), not agent(B),
                         not guessed(A, Scene), not guessed(B, Scene).

% The parts of a hinge overlap because one is behind the other, so neither stands on the other.
:- revolute(A, B, Scene), overlaps(A, B, Scene), rests_on(A, B, Scene).

% Only agents and the table hold themselves up. Failing that, a hidden fastening is likelier than
% nothing at all, and a hinge assumes less than a rigid joint.
:~ grounded(A, Scene), thing(A, Scene), not falling(A, Scene),
   priority(grounding, Level). [1@Level, A, Scene]
:~ joined(A, B, Scene), joinable(A, B, Scene), A < B,
   priority(fastening, Level). [1@Level, A, B, Scene]
:~ rigid(A, B, Scene), joinable(A, B, Scene), A < B,
   priority(economy, Level). [1@Level, A, B, Scene, rigid]

% What is not in the air stands on something.
:~ travels(A, Scene), above(A, _, Scene), not aloft(A, Scene), not loose(A, Scene),
   not stands(A, Scene), priority(footing, Level). [1@Level, A, Scene, unfooted]

% seated(A, Scene): A is seen to come down on a thing or go up from it, squarely or higher than the
% table is known to reach. That counts for more than how things that never move are lined up.
seated(A, Scene) :- lowered(A, Scene), squarely_above(A, _, Scene).
seated(A, Scene) :- lowered(A, Scene), towering(A, Scene), above(A, B, Scene), B != table.
:~ seated(A, Scene), placed(A, Scene), rests_on(A, table, Scene), not side_on(Scene),
   priority(seating, Level). [1@Level, A, Scene]

% Otherwise, what is squarely above a thing stands on it. What is off to one side is behind it.
:~ rests_on(A, table, Scene), squarely_above(A, _, Scene), not side_on(Scene),
   priority(footing, Level). [1@Level, A, Scene, misplaced]
:~ rests_on(A, B, Scene), B != table, not squarely_above(A, _, Scene), not side_on(Scene),
   priority(footing, Level). [1@Level, A, Scene, misplaced]

% flush(A, B, Scene): A is plainly in touch with the top of B.
flush(A, B, Scene) :- above(A, B, Scene), side_on(Scene).
flush(A, B, Scene) :- squarely_above(A, B, Scene),
                      touches(A, C, Scene) : above(A, C, Scene), thing(C, Scene).

% Such things bear on each other. Of those that overlap at an angle, assume so only as needed.
:~ flush(A, B, Scene), not loose(A, Scene), not rests_on(A, B, Scene),
   priority(layers, Level). [1@Level, A, B, Scene, unrested]
:~ side_on(Scene), touches(A, B, Scene), thing(A, Scene), thing(B, Scene), A < B,
   not same_layer(A, B, Scene), priority(layers, Level). [1@Level, A, B, Scene, parted]
:~ rests_on(A, B, Scene), not flush(A, B, Scene),
   priority(economy, Level). [1@Level, A, B, Scene, rests]
:~ not side_on(Scene), same_layer(A, B, Scene), A < B, not piled(A, B, Scene),
   priority(layers, Level). [1@Level, A, B, Scene, shared]
:- same_layer(Agent, _, _), agent(Agent).
