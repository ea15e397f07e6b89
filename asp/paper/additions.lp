% OUR ADDITIONS: none of these rules is in the paper. Its camera saw blocks exactly from the side,
% and most cameras do not. Delete this file from a copy to have the paper's theory alone.

% above(A, B, Scene): A is where it would be if it stood on B.
#defined above/3.
% agent(Agent): it is a hand or a gripper.
#defined agent/1.
% still(A, Scene): the thing is at a stop.
#defined still/2.

% One level above all those of the paper, and one below.
priority(persistence, 7).
priority(grounds, 1).

% FOR MOVIES. These four apply if an agent is marked, as an unmarked hand would count as a thing.

% Ours, 1: what is above a thing rests on it. A camera that sees the tops of blocks makes their
% outlines overlap, and the paper could then hold a stack together only with joints.
rests_on(A, B, Scene) :- above(A, B, Scene), agent(_).
#show rests_on/3.

% Ours, 2: agents are grounded. Otherwise a hand may hang from the stack that it touches.
grounded(Agent, Scene) :- agent(Agent), object(Agent, Scene).

% Ours, 3: a thing is grounded for all of a stop, or for none of it. Otherwise a stack hangs from
% the hand that touches it, which saves a ground.
:~ grounded(A, Scene), still(A, Scene), adjacent(Scene, Other), still(A, Other),
   not grounded(A, Other), agent(_), priority(persistence, Level). [1@Level, A, Scene, Other]

% Ours, 4: a grasp lasts while the outlines meet. Otherwise to lower a block onto another and lift
% it again, without letting go, is to put it down and pick it up.
:~ joined(Agent, A, Scene), agent(Agent), next(Scene, Later), meets(Agent, A, Later),
   not joined(Agent, A, Later), priority(persistence, Level). [1@Level, Agent, A, Scene, grasp]

% FOR TRACKS WITH NO MARKED AGENT. These two tell the hand by geometry alone.

% brink(A, B, From, Scene): the outlines have touched ever since they were apart, or overlapped.
% Time may run either way.
brink(A, B, apart, Scene) :- touches(A, B, Scene), adjacent(Scene, Other), not meets(A, B, Other).
brink(A, B, overlap, Scene) :- touches(A, B, Scene), adjacent(Scene, Other), overlaps(A, B, Other).
brink(A, B, From, Other) :- brink(A, B, From, Scene), adjacent(Scene, Other), touches(A, B, Other).

% Ours, 5: outlines that touch only on their way into each other are on different layers. So a hand
% that closes on a block from above does not first come to rest on it.
:- brink(A, B, apart, Scene), brink(A, B, overlap, Scene), same_layer(A, B, Scene).

% Ours, 6: let the fewest objects ever be grounded. Either of a hand and the block that it carries
% could hold the other up, but the hand has been seen in the air alone.
:~ grounded(A, _), priority(grounds, Level). [1@Level, A]
