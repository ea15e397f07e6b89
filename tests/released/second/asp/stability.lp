% STABILITY: nothing may be left free to fall.
%
% A linear program checks each optimum. If things can fall, it adds that way of falling as facts,
% and clingo solves again. The first stable optimum is the true one.

% escape(Escape, Scene): a way to fall.
#defined escape/2.
% blocks(Assertion, Escape): the assertion would prevent it.
#defined blocks/2.
% rests_on(A, B, Scene): A stands on the top of B. See support.lp.
#defined rests_on/3.

% asserted(Assertion, Scene): the interpretation says so.
asserted(grounded(A), Scene) :- grounded(A, Scene).
asserted(rigid(A, B), Scene) :- rigid(A, B, Scene).
asserted(revolute(A, B), Scene) :- revolute(A, B, Scene).
asserted(same_layer(A, B), Scene) :- same_layer(A, B, Scene), touches(A, B, Scene).
asserted(rests_on(A, B), Scene) :- rests_on(A, B, Scene).

% blocked(Escape): something asserted prevents it.
blocked(Escape) :- escape(Escape, Scene), blocks(Assertion, Escape), asserted(Assertion, Scene).
:- escape(Escape, _), not blocked(Escape).

% anchored(A, Scene): joints and contacts lead from A to a ground. Whatever is not anchored falls,
% and saying so here saves most rounds with the linear program.
anchored(A, Scene) :- grounded(A, Scene).
anchored(A, Scene) :- anchored(B, Scene), joined(A, B, Scene).
anchored(A, Scene) :- anchored(B, Scene), same_layer(A, B, Scene), touches(A, B, Scene).
anchored(A, Scene) :- anchored(B, Scene), rests_on(A, B, Scene).
:- object(A, Scene), not anchored(A, Scene).
