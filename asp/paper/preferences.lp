% THE PAPER'S THEORY: geometry alone. It knows of no table, no agent and no motion.
% What we add to it is in additions.lp.

#include "../observations.lp".
#include "../interpretation.lp".
#include "../admissibility.lp".
#include "../stability.lp".

% joinable(A, B, Scene): there may be a joint wherever outlines meet.
joinable(A, B, Scene) :- meets(A, B, Scene).

% priority(Name, Level): a higher level outweighs any amount of all lower ones.
priority(grounding, 6).
priority(joints, 5).
priority(rigidity, 4).
priority(layers, 3).
priority(changes, 2).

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
