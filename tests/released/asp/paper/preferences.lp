% THE PAPER'S THEORY: geometry alone. It knows of no table, no agent and no motion.

#include "../observations.lp".
#include "../interpretation.lp".
#include "../admissibility.lp".
#include "../stability.lp".

% joinable(A, B, Scene): there may be a joint wherever outlines meet.
joinable(A, B, Scene) :- meets(A, B, Scene).

% brink(A, B, From, Scene): the outlines have touched ever since they were apart, or overlapped.
% Time may run either way.
brink(A, B, apart, Scene) :- touches(A, B, Scene), adjacent(Scene, Other), not meets(A, B, Other).
brink(A, B, overlap, Scene) :- touches(A, B, Scene), adjacent(Scene, Other), overlaps(A, B, Other).
brink(A, B, From, Other) :- brink(A, B, From, Scene), adjacent(Scene, Other), touches(A, B, Other).

% Outlines that touch only on their way into each other are on different layers. So a hand that
% closes on a block from above does not first come to rest on it.
:- brink(A, B, apart, Scene), brink(A, B, overlap, Scene), same_layer(A, B, Scene).

% priority(Name, Level): a higher level outweighs any amount of all lower ones.
priority(grounding, 6).
priority(joints, 5).
priority(rigidity, 4).
priority(layers, 3).
priority(changes, 2).
priority(grounds, 1).

% Assume as little as possible. A model with the fewest assertions, level by level, is minimal
% under prioritised circumscription, and has the least cardinality among the minimal ones.
:~ grounded(A, Scene), priority(grounding, Level). [1@Level, A, Scene]
:~ joined(A, B, Scene), A < B, priority(joints, Level). [1@Level, A, B, Scene]
:~ rigid(A, B, Scene), A < B, priority(rigidity, Level). [1@Level, A, B, Scene]
:~ same_layer(A, B, Scene), touches(A, B, Scene), A < B,
   priority(layers, Level). [1@Level, A, B, Scene]

% Of such models, prefer the sequence with the fewest changes.
:~ asserted(Assertion, Scene), adjacent(Scene, Other), not asserted(Assertion, Other),
   priority(changes, Level). [1@Level, Assertion, Scene, Other]
:~ earlier(Assertion, Scene), not asserted(Assertion, Scene),
   priority(changes, Level). [1@Level, Assertion, Scene]

% Then let the fewest objects ever be grounded. Either of a hand and the block that it carries
% could hold the other up, but the hand has been seen in the air alone.
:~ grounded(A, _), priority(grounds, Level). [1@Level, A]
